package dev.reclaim.structures.queue;

/**
 * The sizes of a priority queue's chunks. Tests shrink them, so that rare paths become common.
 *
 * @param runEntries the most entries in the sorted run: more than {@code bufferEntries}, and at
 *     most {@link Status#MAX_TAKEN}
 * @param bufferEntries the slots in the insert buffer, from 1 to {@link Status#MAX_BUFFERED}
 * @param crowd a pop that finds this many buffered entries sorts them into a new chunk, so that
 *     later pops need not search them
 */
record ChunkShape(int runEntries, int bufferEntries, int crowd) {
  static final ChunkShape DEFAULT = new ChunkShape(248, 32, 8);
  static final ChunkShape SMALLEST = new ChunkShape(2, 1, 2);

  /** Returns the fewest entries that a split leaves in a chunk. Only the first chunk has fewer. */
  int minEntries() {
    return (runEntries + 1) / 2;
  }
}
