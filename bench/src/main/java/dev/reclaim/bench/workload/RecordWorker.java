package dev.reclaim.bench.workload;

/**
 * Drives a map through YCSB's workloads D and E, which insert records under hashed keys. An insert
 * also removes the worker's oldest record, or a faster map would soon be a larger one.
 */
final class RecordWorker extends WindowWorker {
  RecordWorker(Subject subject, int index) {
    super(subject, index);
  }

  /** The later a record, the likelier. */
  @Override
  long keyToRead(long random) {
    return keys.key(newest - nextDraw());
  }

  @Override
  void insert(long random) {
    super.insert(random);
    remove(random);
  }

  /**
   * A scan need not start at a key that is present, so the popular places outlast their records.
   */
  @Override
  void scan(long random) {
    calls.scan(keys.key(nextDraw()), 1 + (int) Scramble.below(random, scanLength));
  }
}
