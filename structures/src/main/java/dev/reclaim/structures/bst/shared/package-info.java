/**
 * What the search trees have in common: the words of a node, the descriptor that changes a link,
 * and the walk in key order.
 *
 * <p>Read {@code OpWord} first and then {@code ChildSwap}. {@code SearchTree} is the base class of
 * every tree. Classes here are public only for the trees' sake.
 */
@NullMarked
package dev.reclaim.structures.bst.shared;

import org.jspecify.annotations.NullMarked;
