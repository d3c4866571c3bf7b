package dev.reclaim.spi;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One guard's free nodes of one pool, and its counts for that pool. Only the guard's borrower
 * writes; any thread may read the counts.
 */
final class NodeCache {
  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);

  // One array holds all that changes, with a cache line of padding at each end.
  private static final int PADDING = 8;
  private static final int ALLOCATED = PADDING;
  private static final int RETIRED = PADDING + 1;
  private static final int FREED = PADDING + 2;
  private static final int PENDING = PADDING + 3;
  private static final int SIZE = PADDING + 4;
  private static final int NODES = PADDING + 5;

  final SlabPool pool;

  private final int batch;
  private final long[] words;

  NodeCache(SlabPool pool, int batch) {
    this.pool = pool;
    this.batch = batch;
    this.words = new long[NODES + 2 * batch + PADDING];
  }

  boolean isEmpty() {
    return words[SIZE] == 0;
  }

  /** Fills the empty cache from the depot; returns false if that has nothing to give. */
  boolean refill(boolean fromReserve) {
    words[SIZE] = pool.depot.take(words, NODES, batch, fromReserve);
    return !isEmpty();
  }

  long take() {
    count(ALLOCATED, 1);
    return words[NODES + (int) --words[SIZE]];
  }

  void countRetire() {
    count(RETIRED, 1);
    count(PENDING, 1);
  }

  /** Frees a node that was retired. */
  void reclaim(long node) {
    free(node);
    count(PENDING, -1);
  }

  void free(long node) {
    pool.beforeReuse(node);
    count(FREED, 1);
    words[NODES + (int) words[SIZE]++] = node;
    if (pool.depot.isLow()) {
      drain();
    } else if (words[SIZE] == 2L * batch) {
      words[SIZE] = batch;
      pool.depot.give(words, NODES + batch, batch);
    }
  }

  void drain() {
    if (!isEmpty()) {
      pool.depot.give(words, NODES, (int) words[SIZE]);
      words[SIZE] = 0;
    }
  }

  Tally tally(int stride) {
    long allocated = read(ALLOCATED);
    long freed = read(FREED);
    return new Tally(
        allocated, read(RETIRED), freed, read(PENDING), 0, (allocated - freed) * stride, 0);
  }

  private void count(int counter, long delta) {
    WORDS.setOpaque(words, counter, words[counter] + delta);
  }

  private long read(int counter) {
    return (long) WORDS.getOpaque(words, counter);
  }
}
