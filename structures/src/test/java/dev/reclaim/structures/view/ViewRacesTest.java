package dev.reclaim.structures.view;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.Structures;
import dev.reclaim.testkit.Crowd;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Bulk and default methods that race with updates. A callback makes the other thread's update, at
 * the worst moment. The JDK's maps run the same tests, to show that the tests ask what they do.
 */
class ViewRacesTest {
  private static final long KEYS = 300;
  private static final Long EXPIRED = 0L;
  private static final Long RENEWED = 99L;

  /** A way to remove the entries whose values match. */
  private interface Sweep extends BiConsumer<ConcurrentMap<Long, Long>, LongPredicate> {}

  private static final Map<String, Sweep> REMOVE_IF =
      Map.of(
          "values().removeIf", (map, match) -> map.values().removeIf(match::test),
          "entrySet().removeIf",
              (map, match) -> map.entrySet().removeIf(e -> match.test(e.getValue())));

  private static final Map<String, Sweep> WITH_COLLECTIONS =
      Map.of(
          "values().removeAll",
              (map, match) -> map.values().removeAll(those(v -> match.test((Long) v))),
          "values().retainAll",
              (map, match) -> map.values().retainAll(those(v -> !match.test((Long) v))),
          "entrySet().retainAll",
              (map, match) -> map.entrySet().retainAll(those(e -> !match.test(valueOf(e)))));

  private static final Map<String, Sweep> WITH_ITERATORS =
      Map.of(
          "values().iterator", (map, match) -> sweep(map.values().iterator(), match::test),
          "entrySet().iterator",
              (map, match) -> sweep(map.entrySet().iterator(), e -> match.test(e.getValue())));

  private final Reclaimer reclaimer = Reclaimer.create("epoch");

  @AfterEach
  void close() {
    reclaimer.close();
  }

  private List<ConcurrentMap<Long, Long>> views() {
    List<ConcurrentMap<Long, Long>> views = new ArrayList<>();
    views.add(Structures.asConcurrentMap(Structures.hashMap(reclaimer, 1 << 16)));
    addWithSubMaps(Structures.asNavigableMap(Structures.bplusTree(reclaimer, 1 << 16)), views);
    return views;
  }

  private static void addWithSubMaps(
      ConcurrentNavigableMap<Long, Long> map, List<ConcurrentMap<Long, Long>> views) {
    views.addAll(List.of(map, map.subMap(-1L, 10 * KEYS), map.tailMap(0L).descendingMap()));
  }

  private List<ConcurrentMap<Long, Long>> viewsAndSkipList() {
    List<ConcurrentMap<Long, Long>> maps = views();
    addWithSubMaps(new ConcurrentSkipListMap<>(), maps);
    return maps;
  }

  private List<ConcurrentMap<Long, Long>> viewsAndJdkMaps() {
    List<ConcurrentMap<Long, Long>> maps = viewsAndSkipList();
    maps.add(new ConcurrentHashMap<>());
    return maps;
  }

  @Test
  void removeIfSparesAnEntryThatChangedAfterItWasJudged() {
    viewsAndJdkMaps()
        .forEach(map -> REMOVE_IF.forEach((name, sweep) -> renewWhileJudged(map, name, sweep)));
  }

  /** Here the JDK's maps would lose the update. */
  @Test
  void theOtherBulkRemovalsSpareItToo() {
    for (ConcurrentMap<Long, Long> map : views()) {
      WITH_COLLECTIONS.forEach((name, sweep) -> renewWhileJudged(map, name, sweep));
      renewWhileJudged(
          map,
          "entrySet().removeAll",
          (m, match) -> m.entrySet().removeAll(those(e -> match.test(valueOf(e)))));
    }
  }

  private static void renewWhileJudged(ConcurrentMap<Long, Long> map, String name, Sweep sweep) {
    fill(map, 1, EXPIRED);
    sweep.accept(map, value -> map.put(0L, RENEWED) != null && value == EXPIRED);
    assertEquals(Map.of(0L, RENEWED), map, name + " of " + map.getClass());
  }

  /** The JDK's skip list has already read the second value when it hands over the first. */
  @Test
  void entriesAreJudgedByTheValuesThatTheyHaveInTheirTurn() {
    for (ConcurrentMap<Long, Long> map : viewsAndJdkMaps()) {
      for (Map<String, Sweep> sweeps : List.of(REMOVE_IF, WITH_COLLECTIONS, WITH_ITERATORS)) {
        sweeps.forEach(
            (name, sweep) -> {
              fill(map, KEYS, EXPIRED);
              sweep.accept(map, afterSettingAll(map, RENEWED));
              assertTrue(map.size() >= KEYS - 2, name + " left only " + map.size());
              fill(map, KEYS, RENEWED);
              sweep.accept(map, afterSettingAll(map, EXPIRED));
              assertTrue(map.size() <= 2, name + " left " + map.size());
            });
      }
    }
  }

  private static LongPredicate afterSettingAll(Map<Long, Long> map, Long newValue) {
    Runnable update = once(() -> LongStream.range(0, KEYS).forEach(key -> map.put(key, newValue)));
    return value -> {
      update.run();
      return value == EXPIRED;
    };
  }

  @Test
  void aKeyIsRemovedWhateverItsValueHasBecome() {
    for (ConcurrentMap<Long, Long> map : viewsAndJdkMaps()) {
      fill(map, KEYS, EXPIRED);
      assertTrue(map.keySet().removeIf(key -> map.put(key, RENEWED) != null && key % 2 == 0));
      assertEquals(KEYS / 2, map.size());
      sweep(map.entrySet().iterator(), entry -> map.put(entry.getKey(), -1L) != null);
      assertEquals(Map.of(), map);
    }
  }

  @Test
  void removeIfReportsOnlyWhatItRemoved() {
    for (ConcurrentMap<Long, Long> map : viewsAndJdkMaps()) {
      fill(map, 1, EXPIRED);
      assertFalse(map.entrySet().removeIf(entry -> map.remove(0L) != null));
    }
  }

  @Test
  void replaceAllNeitherLosesAnUpdateNorRevivesAKey() {
    for (ConcurrentMap<Long, Long> map : viewsAndJdkMaps()) {
      fill(map, KEYS, EXPIRED);
      Map<Long, Long> expected = new HashMap<>();
      LongStream.range(0, KEYS / 2).forEach(key -> expected.put(2 * key, RENEWED + 1));
      Runnable update =
          once(
              () ->
                  LongStream.range(0, KEYS)
                      .forEach(key -> map.compute(key, (k, v) -> k % 2 == 0 ? RENEWED : null)));
      map.replaceAll(
          (key, value) -> {
            update.run();
            return value + 1;
          });
      assertEquals(expected, map);
    }
  }

  /** {@code ConcurrentHashMap} would hold a lock against the update instead. */
  @Test
  void aFunctionIsCalledAgainIfItsEntryChanges() {
    for (ConcurrentMap<Long, Long> map : viewsAndSkipList()) {
      List<Consumer<Runnable>> increments =
          List.of(
              update -> map.compute(0L, (key, value) -> after(update, value + 1)),
              update -> map.computeIfPresent(0L, (key, value) -> after(update, value + 1)),
              update -> map.merge(0L, 1L, (value, one) -> after(update, value + one)));
      for (Consumer<Runnable> increment : increments) {
        fill(map, 1, EXPIRED);
        increment.accept(once(() -> map.put(0L, RENEWED)));
        assertEquals(RENEWED + 1, map.get(0L));
      }
      map.computeIfPresent(0L, (key, value) -> after(() -> map.remove(0L), value));
      assertEquals(RENEWED, map.computeIfAbsent(0L, key -> after(() -> map.put(0L, RENEWED), 1L)));
    }
  }

  @Test
  void equalityDoesNotRestOnSizes() {
    Map<Long, Long> miscounted =
        new HashMap<>(Map.of(0L, EXPIRED)) {
          @Override
          public int size() {
            return 2;
          }
        };
    for (ConcurrentMap<Long, Long> map :
        List.of(new ConcurrentHashMap<Long, Long>(), views().get(0), views().get(1))) {
      fill(map, 1, EXPIRED);
      assertEquals(map, miscounted);
      assertEquals(map.keySet(), miscounted.keySet());
    }
  }

  @Test
  void copiesTakeEveryKeyThatStaysWhileOthersComeAndGo() {
    for (ConcurrentMap<Long, Long> map : views()) {
      fill(map, KEYS, EXPIRED);
      Crowd.run(
          2,
          thread -> {
            for (int round = 0; round < 20; round++) {
              if (thread == 0) {
                LongStream.range(KEYS, 2 * KEYS).forEach(key -> map.put(key, RENEWED));
                map.values().removeIf(RENEWED::equals);
              } else {
                assertEquals(
                    KEYS,
                    Collections.frequency(List.of(map.values().toArray(new Long[0])), EXPIRED));
                assertEquals(KEYS, map.keySet().parallelStream().filter(key -> key < KEYS).count());
              }
            }
          });
    }
  }

  @Test
  void updatesAndPollsAccountForEveryIncrement() {
    for (ConcurrentMap<Long, Long> map : views()) {
      AtomicLong taken = new AtomicLong();
      Crowd.run(
          4,
          thread -> {
            for (long i = 0; i < 1_000; i++) {
              map.merge(i % 2, 1L, Long::sum);
              if (i % 3 == 0 && map instanceof ConcurrentNavigableMap<Long, Long> ordered) {
                Map.Entry<Long, Long> polled = ordered.pollFirstEntry();
                taken.addAndGet(polled == null ? 0 : polled.getValue());
              } else if (i % 3 == 1) {
                Long displaced = thread % 2 == 0 ? map.put(1L, 0L) : map.remove(1L);
                taken.addAndGet(displaced == null ? 0 : displaced);
              }
            }
          });
      assertEquals(4_000, taken.get() + map.values().stream().mapToLong(each -> each).sum());
      map.clear();
    }
  }

  private static void fill(Map<Long, Long> map, long keys, Long value) {
    map.clear();
    LongStream.range(0, keys).forEach(key -> map.put(key, value));
  }

  private static <T> void sweep(Iterator<T> iterator, Predicate<T> match) {
    while (iterator.hasNext()) {
      if (match.test(iterator.next())) {
        iterator.remove();
      }
    }
  }

  private static long valueOf(Object entry) {
    return (Long) ((Map.Entry<?, ?>) entry).getValue();
  }

  private static Long after(Runnable update, Long result) {
    update.run();
    return result;
  }

  private static Runnable once(Runnable action) {
    boolean[] done = {false};
    return () -> {
      if (!done[0]) {
        done[0] = true;
        action.run();
      }
    };
  }

  /** Returns a collection that is too large to go through, and can only be asked. */
  private static Collection<Object> those(Predicate<Object> members) {
    return new AbstractCollection<>() {
      @Override
      public boolean contains(Object element) {
        return members.test(element);
      }

      @Override
      public Iterator<Object> iterator() {
        throw new UnsupportedOperationException();
      }

      @Override
      public int size() {
        return Integer.MAX_VALUE;
      }
    };
  }
}
