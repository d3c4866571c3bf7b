/**
 * Ordered maps that keep their entries in chunks: a list and a B+tree on one mechanism.
 *
 * <p>Start with {@link dev.reclaim.structures.chunk.ChunkedMap}, which gives the protocol.
 */
@NullMarked
package dev.reclaim.structures.chunk;

import org.jspecify.annotations.NullMarked;
