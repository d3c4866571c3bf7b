package dev.reclaim.bench.workload;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.OrderedByteMap;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.openjdk.jmh.annotations.CompilerControl;

/** The calls on a map of bytes. Every read copies the value out. */
final class ByteCalls implements MapCalls {
  private final ByteMap map;
  private final Ledger ledger;
  private final ByteEntries entries;
  private final UnsafeBuffer copy;
  private final BiConsumer<DirectBuffer, DirectBuffer> visitor = this::visit;

  /** Keeps the JIT from dropping what a scan reads. */
  long scanned;

  ByteCalls(Subject subject, Ledger ledger) {
    map = (ByteMap) subject.structure;
    this.ledger = ledger;
    entries = new ByteEntries(subject.payload(), subject.workload.distribution());
    copy = new UnsafeBuffer(new byte[subject.payload().valueBytes().most()]);
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void add(long key) {
    if (map.putIfAbsent(entries.key(key), entries.value(Ledger.valueOf(key)))) {
      ledger.added(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void delete(long key) {
    if (map.remove(entries.key(key))) {
      ledger.removed(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void get(long key) {
    int length = map.get(entries.key(key), copy);
    if (length != ByteMap.ABSENT) {
      ledger.saw(key, entries.wordOf(copy, length));
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void put(long key, long random) {
    if (map.put(entries.key(key), entries.value(Ledger.newValueOf(key, random)))) {
      ledger.added(key);
    }
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void scan(long key, int length) {
    ((OrderedByteMap) map).scan(entries.key(key), null, length, visitor);
  }

  @Override
  public void traverse(Runnable afterEach) {
    map.forEach((key, value) -> afterEach.run());
  }

  private void visit(DirectBuffer key, DirectBuffer value) {
    scanned += key.getLong(key.capacity() - Long.BYTES) + value.getLong(0);
  }
}
