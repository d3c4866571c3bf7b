package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongMap;

/** Drives a map with keys from a fixed range. */
class MapWorker extends Worker {
  final MapCalls calls;
  final int scanLength;

  private final boolean readsBeforePut;

  MapWorker(Subject subject, int index) {
    super(subject, index);
    calls =
        subject.kind.hasPayload()
            ? new ByteCalls(subject, ledger)
            : new LongCalls((LongMap) subject.structure, ledger);
    scanLength = subject.workload.scanLength();
    readsBeforePut = subject.workload.ycsb() == Ycsb.F;
  }

  @Override
  public final void traverse(Runnable afterEach) {
    calls.traverse(afterEach);
  }

  @Override
  final void add(long key) {
    calls.add(key);
  }

  @Override
  final void take(long key) {
    calls.delete(key);
  }

  /** Returns the key that a read or a scan starts from. */
  long keyToRead(long random) {
    return randomKey(random);
  }

  @Override
  void insert(long random) {
    calls.add(randomKey(random));
  }

  @Override
  void remove(long random) {
    calls.delete(randomKey(random));
  }

  @Override
  final void read(long random) {
    calls.get(keyToRead(random));
  }

  @Override
  final void put(long random) {
    long key = randomKey(random);
    if (readsBeforePut) {
      calls.get(key);
    }
    calls.put(key, random);
  }

  @Override
  void scan(long random) {
    calls.scan(keyToRead(random), scanLength);
  }
}
