package dev.reclaim.structures.queue.priority;

/**
 * The sizes of a priority queue's chunks. Tests shrink them, so that rare paths become common.
 *
 * @param runEntries the most entries in the sorted run: more than {@code bufferEntries}, and at
 *     most {@link PairChunkStatus#MAX_TAKEN}
 * @param bufferEntries the slots in the insert buffer, from 1 to {@link
 *     PairChunkStatus#MAX_BUFFERED}
 * @param crowd a pop that finds this many buffered entries sorts them into a new chunk, so that
 *     later pops need not search them
 */
record PairChunkShape(int runEntries, int bufferEntries, int crowd) {
  static final PairChunkShape DEFAULT = new PairChunkShape(248, 32, 8);
  static final PairChunkShape SMALLEST = new PairChunkShape(2, 1, 2);

  /** Returns the fewest entries that a split leaves in a chunk. Only the first chunk has fewer. */
  int minEntries() {
    return (runEntries + 1) / 2;
  }
}
