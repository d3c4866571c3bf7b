package dev.reclaim.bench.workload;

/**
 * Sums up the keys that went in and came out, in any order. Two ledgers with the same count and
 * checksum describe the same keys, but for a chance of one in 2^64. Not thread-safe.
 */
final class Ledger extends Padded {
  /** The high bits of a value tell one put from another, and the rest follow from the key. */
  private static final int VERSION_BITS = 16;

  long count;
  long checksum;
  private long valueErrors;

  /** Returns the value that goes with a key, so that any read can be checked. */
  static long valueOf(long key) {
    return ~key;
  }

  /** Returns a value for the key that is almost surely not the one that it has now. */
  static long newValueOf(long key, long random) {
    return valueOf(key) ^ (random << (Long.SIZE - VERSION_BITS));
  }

  /** Returns the key that a value goes with, if that key has no high bits. */
  static long keyOf(long value) {
    return ~value << VERSION_BITS >>> VERSION_BITS;
  }

  void added(long key) {
    count++;
    checksum += Scramble.bits(key + Scramble.GOLDEN);
  }

  void removed(long key) {
    count--;
    checksum -= Scramble.bits(key + Scramble.GOLDEN);
  }

  /** Notes a value that was read, without a branch. This also keeps the JIT from dropping reads. */
  void saw(long key, long value) {
    valueErrors |= value ^ valueOf(key);
  }

  boolean sawWrongValue() {
    return valueErrors << VERSION_BITS != 0;
  }

  void add(Ledger other) {
    count += other.count;
    checksum += other.checksum;
    valueErrors |= other.valueErrors;
  }
}
