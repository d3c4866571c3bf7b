package dev.reclaim.bench.workload;

/** One thread's calls on a map, with keys given as numbers. Each enters its outcome in a ledger. */
interface MapCalls {
  /** Inserts the key unless it is present. */
  void add(long key);

  void delete(long key);

  void get(long key);

  /** Gives the key a new value, which is chosen by the random word. */
  void put(long key, long random);

  /** Visits this many entries, from the key on. */
  void scan(long key, int length);

  /** Visits every entry, and calls {@code afterEach} for each. */
  void traverse(Runnable afterEach);
}
