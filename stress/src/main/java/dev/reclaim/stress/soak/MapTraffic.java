package dev.reclaim.stress.soak;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.SelfAdjustingMap;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Predicate;
import org.agrona.collections.LongLongConsumer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;
import org.jspecify.annotations.Nullable;

/**
 * Each odd key is updated by one caller alone, which so knows every result that it must get. All
 * callers fight over the even keys, whose successful inserts and removes must add up. Every value
 * names its key, so one that was read from a reused node stands out.
 */
final class MapTraffic implements Traffic {
  private static final long ABSENT = 0;
  private static final int KEY_BITS = 16;

  private final LongMap map;
  private final Shape shape;
  private final @Nullable Agent restructurer;
  private final long[] owned;
  private final AtomicIntegerArray balance;

  MapTraffic(LongMap map, Shape shape) {
    this.map = map;
    this.shape = shape;
    this.restructurer = map instanceof SelfAdjustingMap splay ? splay.restructurer() : null;
    this.owned = new long[shape.keys()];
    this.balance = new AtomicIntegerArray(shape.keys());
  }

  @Override
  public void step(int caller, boolean adds, SplittableRandom random) {
    int key = random.nextInt(shape.keys());
    long value = newValue(key, random);
    int dice = random.nextInt(64);
    if (dice == 0 && isOrdered()) {
      scan(caller, key, Math.min(shape.keys() - 1, key + random.nextInt(200)));
    } else if (dice == 1 && restructurer != null) {
      restructure(restructurer);
    } else if (dice >= 16 && key % 2 == 0) {
      updateShared(key, value, adds, dice % 2 == 0);
    } else if (dice >= 16 && owns(caller, key)) {
      updateOwned(key, value, adds, dice % 2 == 0);
    } else {
      checkSeen(caller, key, map.getOrDefault(key, ABSENT));
    }
  }

  @Override
  public void stepAtRisk(boolean adds, SplittableRandom random, Predicate<Runnable> interrupts) {
    int stride = 2 * shape.callers();
    int key = 2 * Shape.VICTIM + 1 + stride * random.nextInt(Math.max(1, shape.keys() / stride));
    long old = owned[key];
    long value = newValue(key, random);
    boolean variant = random.nextBoolean();
    if (interrupts.test(() -> updateOwned(key, value, adds, variant))) {
      long seen = map.getOrDefault(key, ABSENT);
      Checks.that(seen == old || seen == (adds ? value : ABSENT), "half an update of ", key);
      owned[key] = seen;
      if (!adds) {
        // A thread that was helping the removal when it threw may still complete it.
        map.remove(key);
        owned[key] = ABSENT;
      }
    }
  }

  private static long newValue(int key, SplittableRandom random) {
    return (random.nextLong() | 1) << KEY_BITS | key;
  }

  private boolean isOrdered() {
    return map instanceof OrderedLongMap || (map instanceof EncodedMap bytes && bytes.isOrdered());
  }

  private boolean owns(int caller, long key) {
    return key % 2 == 1 && key / 2 % shape.callers() == caller;
  }

  private void checkSeen(int caller, long key, long value) {
    Checks.that(value == ABSENT || (value & ((1 << KEY_BITS) - 1)) == key, "stray value at ", key);
    Checks.that(!owns(caller, key) || value == owned[(int) key], "wrong value at ", key);
  }

  private void updateShared(int key, long value, boolean adds, boolean variant) {
    if (adds && (variant ? map.put(key, value) : map.putIfAbsent(key, value))) {
      balance.incrementAndGet(key);
    } else if (!adds && map.remove(key)) {
      balance.decrementAndGet(key);
    }
  }

  private void updateOwned(int key, long value, boolean adds, boolean variant) {
    long old = owned[key];
    boolean present;
    if (!adds) {
      present = variant ? map.remove(key, old) : map.remove(key);
    } else {
      present = (variant && old != ABSENT) ? map.replace(key, old, value) : !map.put(key, value);
    }
    Checks.that(present == (old != ABSENT), "wrong result of an update of ", key);
    owned[key] = adds ? value : ABSENT;
  }

  private void scan(int caller, long from, long to) {
    long[] next = {from};
    LongLongConsumer visitor =
        (key, value) -> {
          Checks.that(key >= next[0] && key <= to, "a scan out of order at ", key);
          while (next[0] < key) {
            checkSeen(caller, next[0]++, ABSENT);
          }
          checkSeen(caller, next[0]++, value);
        };
    if (map instanceof EncodedMap bytes) {
      bytes.scan(from, to, visitor);
    } else {
      ((OrderedLongMap) map).scan(from, to, Long.MAX_VALUE, visitor);
    }
    while (next[0] <= to) {
      checkSeen(caller, next[0]++, ABSENT);
    }
  }

  private static void restructure(Agent agent) {
    try {
      agent.doWork();
    } catch (AgentTerminationException e) {
      throw new IllegalStateException("The map is closed", e);
    } catch (Exception e) {
      throw new AssertionError("restructuring failed", e);
    }
  }

  @Override
  public void verify() {
    long[] visited = new long[shape.keys()];
    map.forEach((key, value) -> visited[(int) key] = value);
    for (int key = 0; key < shape.keys(); key++) {
      int count = visited[key] == ABSENT ? 0 : 1;
      boolean right = key % 2 == 0 ? count == balance.get(key) : visited[key] == owned[key];
      Checks.that(right, "wrong contents at ", key);
      Checks.that(map.remove(key) == (count == 1), "wrong final removal of ", key);
    }
    Checks.that(!shape.exact() || map.size() == 0, "size when empty: ", map.size());
  }

  @Override
  public void close() {
    map.close();
  }
}
