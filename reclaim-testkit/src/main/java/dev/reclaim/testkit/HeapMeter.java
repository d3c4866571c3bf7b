package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.OrderedByteMap;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/** Calls the buffer forms of a byte map over and over, and counts the heap that they allocate. */
final class HeapMeter {
  private static final int KEYS = 64;

  /** Enough for pools to reach their size and for the JIT to remove short-lived objects. */
  private static final int MOST_ROUNDS = 5_000;

  /** One clean round could fall between two collections or two rebuilds of a node. */
  private static final int CLEAN_ROUNDS = 10;

  private final ByteMap map;
  private final List<Integer> lengths;
  private final ByteBuffer nioKey = ByteBuffer.allocateDirect(24);
  private final ByteBuffer nioValue;
  private final ByteBuffer nioTarget;
  private final UnsafeBuffer key = new UnsafeBuffer(nioKey);
  private final UnsafeBuffer value;
  private final UnsafeBuffer target;

  HeapMeter(ByteMap map, List<Integer> lengths) {
    this.map = map;
    this.lengths = lengths;
    nioValue = ByteBuffer.allocate(Collections.max(lengths));
    nioTarget = ByteBuffer.allocateDirect(nioValue.capacity());
    value = new UnsafeBuffer(nioValue);
    target = new UnsafeBuffer(nioTarget);
  }

  /** Fails unless the calls settle down to allocating nothing. */
  void assertNoAllocation() {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    assumeTrue(
        threads.isThreadAllocatedMemorySupported() && threads.isThreadAllocatedMemoryEnabled(),
        "this JVM does not count allocations");
    long allocated = -1;
    for (int round = 0; round < MOST_ROUNDS && allocated != 0; round += CLEAN_ROUNDS) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < CLEAN_ROUNDS * KEYS; i++) {
        callEverything(i);
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertEquals(
        0, allocated, "bytes of heap for " + CLEAN_ROUNDS * KEYS + " calls of each method");
  }

  private void callEverything(int turn) {
    key.putInt(20, turn % KEYS);
    int length = lengths.get(turn % lengths.size());
    nioValue.limit(length);
    value.wrap(nioValue, 0, length);
    map.remove(key);
    map.putIfAbsent(nioKey, nioValue);
    map.remove(nioKey, nioValue);
    map.put(key, value);
    map.replace(nioKey, nioValue, nioValue);
    map.remove(key, value);
    map.putIfAbsent(key, value);
    map.remove(nioKey);
    map.put(nioKey, nioValue);
    map.replace(key, value, value);
    map.compute(key, current -> current);
    map.get(key, target);
    map.get(nioKey, nioTarget.clear());
    map.view(key, view -> view.getByte(0));
    map.view(nioKey, view -> view.getByte(0));
    map.containsKey(key);
    map.containsKey(nioKey);
    if (map instanceof OrderedByteMap ordered) {
      ordered.scan(key, null, 3, (k, v) -> {});
      ordered.scanPrefixDescending(key, 3, (k, v) -> {});
      ordered.floor(key, (k, v) -> {});
    }
  }
}
