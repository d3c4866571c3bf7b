package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import org.agrona.collections.LongLongConsumer;
import org.openjdk.jmh.annotations.CompilerControl;

/** Drives a map with keys from a fixed range. */
class MapWorker extends Worker {
  private final LongMap map;
  private final int scanLength;
  private final LongLongConsumer visitor = ledger::saw;

  MapWorker(Subject subject, int index) {
    super(subject, index);
    map = (LongMap) subject.structure;
    scanLength = subject.workload.scanLength();
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  final void add(long key) {
    if (map.putIfAbsent(key, Ledger.valueOf(key))) {
      ledger.added(key);
    }
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  final void delete(long key) {
    if (map.remove(key)) {
      ledger.removed(key);
    }
  }

  /** Returns the key that a read or a scan starts from. */
  long keyToRead(long random) {
    return randomKey(random);
  }

  @Override
  void insert(long random) {
    add(randomKey(random));
  }

  @Override
  void remove(long random) {
    delete(randomKey(random));
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  final void read(long random) {
    long key = keyToRead(random);
    ledger.saw(key, map.getOrDefault(key, Ledger.valueOf(key)));
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  final void put(long random) {
    long key = randomKey(random);
    if (map.put(key, Ledger.newValueOf(key, random))) {
      ledger.added(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  final void scan(long random) {
    ((OrderedLongMap) map).scan(keyToRead(random), Long.MAX_VALUE, scanLength, visitor);
  }
}
