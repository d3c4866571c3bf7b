package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.structures.chunk.shared.Chunk;
import dev.reclaim.structures.support.ByteKey;

/** A private copy of the range of keys that a chunk answers for: from low to just below high. */
final class ChunkRange {
  private final ByteKey low = new ByteKey();
  private final ByteKey high = new ByteKey();
  private boolean bounded;

  /** Becomes the range of a chunk. */
  void set(long chunk) {
    Bound.copy(chunk, Chunk.low(chunk), low);
    endWith(chunk);
  }

  void set(ChunkRange other) {
    startAt(other.low);
    endBefore(other.high);
    bounded = other.bounded;
  }

  /** Takes in the range of an adjoining chunk; returns true if that is the lower of the two. */
  boolean extendOver(long chunk) {
    boolean lower = Bound.compare(low, 0, chunk, Chunk.low(chunk)) > 0;
    if (lower) {
      Bound.copy(chunk, Chunk.low(chunk), low);
    } else {
      endWith(chunk);
    }
    return lower;
  }

  private void endWith(long chunk) {
    bounded = Chunk.high(chunk) != Bound.NONE;
    if (bounded) {
      Bound.copy(chunk, Chunk.high(chunk), high);
    }
  }

  void startAt(ByteKey key) {
    low.set(key.array(), 0, key.length());
  }

  void endBefore(ByteKey key) {
    high.set(key.array(), 0, key.length());
    bounded = true;
  }

  boolean isFirst() {
    return low.length() == 0;
  }

  boolean isLast() {
    return !bounded;
  }

  /** Returns the number of leading bytes that the bounds share, and so all keys between them. */
  int prefixLength() {
    return bounded ? low.sharedLength(high) : 0;
  }

  /** Returns the room that both bounds take in a chunk. */
  int bytes() {
    return low.length() + (bounded ? high.length() : 0);
  }

  /** Spells the lower bound at this offset of a fresh chunk, and returns it as a {@link Bound}. */
  long writeLow(long chunk, int offset) {
    low.copyTo(0, chunk + offset);
    return Bound.of(offset, low.length());
  }

  /** Spells the upper bound after a lower bound at this offset, and returns it. */
  long writeHigh(long chunk, int offset) {
    if (!bounded) {
      return Bound.NONE;
    }
    high.copyTo(0, chunk + offset + low.length());
    return Bound.of(offset + low.length(), high.length());
  }
}
