package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.collection.LongMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Many threads on a few keys, with exact accounting. For each key, successful insertions less
 * removals must equal its presence at the end. Even keys see only updates that reveal the value
 * they displace, so for them the values put in less those taken out must equal the final value too.
 */
final class MapStress {
  private static final int THREADS = 64;

  /** Values are a random number times this, plus their key. */
  private static final long KEY_LIMIT = 1 << 20;

  private final LongMap map;
  private final int keys;
  private final AtomicLongArray presence;
  private final AtomicLongArray balance;

  private MapStress(LongMap map, int keys) {
    this.map = map;
    this.keys = keys;
    this.presence = new AtomicLongArray(keys);
    this.balance = new AtomicLongArray(keys);
  }

  static void run(Subject<LongMap> subject, int keys, int callsPerThread) {
    try (Trial<LongMap> trial = new Trial<>(subject)) {
      MapStress stress = new MapStress(trial.structure(), keys);
      Crowd.run(THREADS, thread -> stress.work(Effort.random("stress " + thread), callsPerThread));
      subject.checkAtRest().accept(trial.structure());
      stress.checkBooks();
      trial.audit();
    }
  }

  private void work(Random random, int calls) {
    for (int i = 0; i < calls; i++) {
      int key = random.nextInt(keys);
      long value = (1L + random.nextInt(Integer.MAX_VALUE)) * KEY_LIMIT + key;
      boolean blind = key % 2 == 1 && random.nextBoolean();
      if (random.nextInt(32) == 0) {
        MapCalls.entries(map).forEach(MapStress::assertBelongs);
      } else if (random.nextBoolean()) {
        if (blind ? map.put(key, value) : map.putIfAbsent(key, value)) {
          book(key, 1, value);
        }
      } else if (blind) {
        book(key, map.remove(key) ? -1 : 0, 0);
      } else {
        map.get(key, seen -> displace(key, seen, value, random.nextBoolean()));
      }
    }
  }

  private void displace(int key, long seen, long value, boolean remove) {
    assertBelongs(key, seen);
    if (remove ? map.remove(key, seen) : map.replace(key, seen, value)) {
      book(key, remove ? -1 : 0, remove ? -seen : value - seen);
    }
  }

  private void book(int key, int entries, long value) {
    presence.addAndGet(key, entries);
    balance.addAndGet(key, value);
  }

  private void checkBooks() {
    Map<Long, Long> entries = MapCalls.entries(map);
    assertEquals(entries.size(), map.size(), "size at rest");
    for (int key = 0; key < keys; key++) {
      long value = map.getOrDefault(key, 0);
      assertEquals(value, entries.getOrDefault((long) key, 0L), "forEach against get, key " + key);
      assertEquals(presence.get(key), value == 0 ? 0 : 1, "insertions less removals, key " + key);
      if (key % 2 == 0) {
        assertEquals(balance.get(key), value, "values put in less values taken out, key " + key);
      }
    }
  }

  private static void assertBelongs(long key, long value) {
    assertEquals(key, value % KEY_LIMIT, "the key that a value was put under");
  }
}
