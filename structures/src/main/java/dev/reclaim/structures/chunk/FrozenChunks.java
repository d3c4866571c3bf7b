package dev.reclaim.structures.chunk;

import java.util.Arrays;

/**
 * A stack of the chunks that a thread has frozen. They are not protected, so each comes with a key
 * by which to look for it, and its address serves only to recognise it.
 */
final class FrozenChunks {
  private long[] chunks = new long[16];
  private long[] keys = new long[16];
  private int size;

  int size() {
    return size;
  }

  /** Adds a chunk, which must be protected for the length of this call. */
  void push(long chunk) {
    if (size == chunks.length) {
      long[] moreKeys = Arrays.copyOf(keys, 2 * size);
      chunks = Arrays.copyOf(chunks, 2 * size);
      keys = moreKeys;
    }
    keys[size] = Chunk.low(chunk);
    chunks[size++] = chunk;
  }

  long topChunk() {
    return chunks[size - 1];
  }

  long topKey() {
    return keys[size - 1];
  }

  void truncate(int newSize) {
    size = newSize;
  }
}
