/**
 * The parts of {@code ChunkPriorityQueue}, whose class comment gives the design.
 *
 * <p>Read {@code ChunkBasedQueue} first, which has the operations. {@code PairChunk} has the steps
 * within one chunk, {@code RangeList} replaces and drops chunks, and {@code RangeIndex} finds the
 * chunk for a push.
 */
@NullMarked
package dev.reclaim.structures.queue.priority;

import org.jspecify.annotations.NullMarked;
