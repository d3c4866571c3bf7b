/**
 * Howley's split-node tree, in which a node is one word that names immutable contents.
 *
 * <p>Read {@code SplitNodeTree} first. {@code SplitRelocation} removes the entry of a node with two
 * children.
 */
@NullMarked
package dev.reclaim.structures.bst.splitnode;

import org.jspecify.annotations.NullMarked;
