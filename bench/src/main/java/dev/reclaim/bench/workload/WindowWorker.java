package dev.reclaim.bench.workload;

import org.agrona.collections.LongArrayQueue;

/**
 * Drives a map as a sliding window of ascending keys, like an index of recent events: it inserts
 * the next key, removes the oldest of its own, and reads among the latest.
 */
class WindowWorker extends MapWorker {
  private static final long NO_KEY = -1;

  private final LongArrayQueue own;
  long newest = size - 1;

  WindowWorker(Subject subject, int index) {
    super(subject, index);
    int threads = subject.workload.threads();
    // Its share of the first keys, and room for the quarter by which the share can grow.
    own = new LongArrayQueue((int) (size / threads * 5 / 4 + LongArrayQueue.MIN_CAPACITY), NO_KEY);
    for (long key = index; index < threads && key < size; key += threads) {
      own.offerLong(key);
    }
  }

  @Override
  long keyToRead(long random) {
    return newest - Scramble.below(random, size);
  }

  @Override
  void insert(long random) {
    newest = nextTicket();
    add(keys.key(newest));
    own.offerLong(newest);
  }

  @Override
  void remove(long random) {
    take(keys.key(own.peekLong()));
    own.pollLong();
  }
}
