package dev.reclaim.bench.workload;

import java.io.Serializable;

/** The keys and values of a byte map. An allocator's blocks have the values' lengths. */
public record Payload(Lengths keyBytes, Lengths valueBytes, KeyFormat keyFormat)
    implements Serializable {
  /** The shortest key or value, which has just the room to say whose it is. */
  public static final int MIN_BYTES = Long.BYTES;

  /** Returns the average bytes of a key and its value. */
  public long meanBytes() {
    return (long) keyBytes.mean() + valueBytes.mean();
  }
}
