package dev.reclaim.bench.workload;

/**
 * Sums up the keys that went in and came out, in any order. Two ledgers with the same count and
 * checksum describe the same keys, but for a chance of one in 2^64. Not thread-safe.
 */
final class Ledger extends Padded {
  long count;
  long checksum;
  private long valueErrors;

  /** Returns the value that goes with a key, so that any read can be checked. */
  static long valueOf(long key) {
    return ~key;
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
    return valueErrors != 0;
  }

  void add(Ledger other) {
    count += other.count;
    checksum += other.checksum;
    valueErrors |= other.valueErrors;
  }
}
