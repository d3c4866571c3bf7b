/**
 * The B+tree with keys and values of bytes.
 *
 * <p>Read {@link dev.reclaim.structures.chunk.bytes.ByteTree} first, and then {@code ByteEditor},
 * which makes the updates. {@code ByteLeaf}, {@code LeafEntry}, {@code ByteBranch} and {@code
 * Bound} are the layouts. {@code ByteRebalance} fits them to the mechanism in {@code chunk.shared}.
 */
@NullMarked
package dev.reclaim.structures.chunk.bytes;

import org.jspecify.annotations.NullMarked;
