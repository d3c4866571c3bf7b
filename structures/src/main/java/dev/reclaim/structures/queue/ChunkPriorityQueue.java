package dev.reclaim.structures.queue;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.queue.priority.ChunkBasedQueue;

/**
 * The lock-free priority queue of Braginsky, Cohen and Petrank, <i>CBPQ: High Performance Lock-Free
 * Priority Queue</i>. {@link ChunkBasedQueue} has the code.
 *
 * <p>The pairs are in a list of chunks, and no priority in a chunk exceeds any in the next. A pop
 * takes from the first chunk's sorted run by fetch-and-add. A push finds its chunk through an index
 * and claims a slot of the chunk's buffer by fetch-and-add. A chunk whose buffer is used up is
 * frozen, and replaced by one or two sorted ones.
 *
 * <p>An update linearizes at its change to a chunk's status word or, if it replaces the chunk, at
 * that CAS. A peek, or a pop that finds nothing, linearizes at its read of the status. If the chunk
 * had been replaced before that read, it linearizes just before the replacement.
 *
 * <p>The thread that replaces or drops a chunk retires it. A chunk's place in the list is a small
 * node, its range, which is retired once it has left both the list and the index.
 *
 * <p>Departures from the paper, whose reasons are in {@code docs/design/queues.md}:
 *
 * <ul>
 *   <li>A push into the first chunk does not rebuild it. Pops look in the buffer too, and use a CAS
 *       instead of fetch-and-add while it holds anything.
 *   <li>Every chunk has a sorted run and a buffer, not just the first. When the first is empty, the
 *       second takes over as it stands, and chunks are never merged.
 *   <li>A bit in the status publishes a slot, and one CAS freezes a chunk. The paper packs key and
 *       value into a word, reserves 0 for an empty slot, and has separate freeze words.
 *   <li>Threads do not help to build a replacement. Each builds its own, with its own push or pop
 *       in it, so the one that wins has also completed an operation.
 *   <li>A chunk is replaced in its own range, not in its predecessor's link.
 *   <li>The index is a B+tree, not a skip list.
 *   <li>Chunks, ranges and index nodes are all reclaimed.
 *   <li>A thread that loses a race spins briefly before it tries again.
 * </ul>
 */
public final class ChunkPriorityQueue extends ChunkBasedQueue {
  /** Creates an empty queue with room for at least {@code capacity} pairs. */
  public ChunkPriorityQueue(Reclaimer reclaimer, long capacity) {
    super(reclaimer, capacity);
  }
}
