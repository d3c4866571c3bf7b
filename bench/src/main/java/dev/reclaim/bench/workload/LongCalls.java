package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import org.agrona.collections.LongLongConsumer;
import org.openjdk.jmh.annotations.CompilerControl;

/** The calls on a map of {@code long}s. */
final class LongCalls implements MapCalls {
  private final LongMap map;
  private final Ledger ledger;
  private final LongLongConsumer visitor;

  LongCalls(LongMap map, Ledger ledger) {
    this.map = map;
    this.ledger = ledger;
    visitor = ledger::saw;
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void add(long key) {
    if (map.putIfAbsent(key, Ledger.valueOf(key))) {
      ledger.added(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void delete(long key) {
    if (map.remove(key)) {
      ledger.removed(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void get(long key) {
    ledger.saw(key, map.getOrDefault(key, Ledger.valueOf(key)));
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void put(long key, long random) {
    if (map.put(key, Ledger.newValueOf(key, random))) {
      ledger.added(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void scan(long key, int length) {
    ((OrderedLongMap) map).scan(key, Long.MAX_VALUE, length, visitor);
  }

  @Override
  public void traverse(Runnable afterEach) {
    map.forEach((key, value) -> afterEach.run());
  }
}
