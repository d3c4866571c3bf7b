/**
 * The mechanism that every chunked map uses, whatever its keys are.
 *
 * <p>Read {@link dev.reclaim.structures.chunk.shared.Rebalance} first: it explains how chunks are
 * frozen and replaced. {@code Chunk}, {@code Leaf} and {@code Branch} are the layouts, {@code
 * TreePath} applies the mechanism to a B+tree, and {@code LeafOrder} puts a leaf in key order.
 */
@NullMarked
package dev.reclaim.structures.chunk.shared;

import org.jspecify.annotations.NullMarked;
