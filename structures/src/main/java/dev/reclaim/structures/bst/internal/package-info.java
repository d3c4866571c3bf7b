/**
 * The search tree of Howley and Jones, which has an entry in every node.
 *
 * <p>Read {@code InternalTree} first. {@code InternalSearch} finds nodes and helps other threads on
 * the way, and {@code Relocation} gives a node another entry.
 */
@NullMarked
package dev.reclaim.structures.bst.internal;

import org.jspecify.annotations.NullMarked;
