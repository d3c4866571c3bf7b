/**
 * The chunked list and the B+tree with {@code long} keys and values.
 *
 * <p>Read {@link dev.reclaim.structures.chunk.longs.ChunkedMap} first: it has the operations of
 * both. {@code LongTree} and {@code LongList} add how a leaf is found, {@code LongLeaf} is the
 * layout of the entries, and {@code Overwrite} changes a value where it lies.
 */
@NullMarked
package dev.reclaim.structures.chunk.longs;

import org.jspecify.annotations.NullMarked;
