package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.internal.CheckedMonitor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

/**
 * Tests a {@link LongMap} under every scheme. A subclass needs one method:
 *
 * <pre>{@code
 * class MyMapTest extends MapConformance {
 *   @Override
 *   protected LongMap create(Reclaimer reclaimer, long capacity) {
 *     return new MyMap(reclaimer, capacity);
 *   }
 * }
 * }</pre>
 *
 * <p>A map whose nodes hold several entries should be created with its smallest nodes, and override
 * {@link #keyRange} so that races split and merge them.
 */
public abstract class MapConformance extends StructureConformance<LongMap> {
  static final long[] EXTREMES = {
    0, -1, 1, Long.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE + 1, Long.MAX_VALUE - 1, 1L << 32
  };

  private static final int CALLS_PER_PHASE = 128;

  /** For subclasses. */
  protected MapConformance() {}

  /** Returns the number of keys, from 0 up, that races use: 6 unless overridden. */
  protected int keyRange() {
    return 6;
  }

  /**
   * Returns the calls that come before a race: by default, puts of most keys in random order and a
   * few removals. Use {@link MapCalls#put(long)}, whose values the races recognise.
   */
  protected List<Call<LongMap>> prefill(Random random) {
    List<Long> keys = shuffled(0, keyRange(), random);
    int count = keys.size() - random.nextInt(1 + random.nextInt(keys.size() + 1));
    List<Call<LongMap>> calls = new ArrayList<>();
    keys.subList(0, count).forEach(key -> calls.add(MapCalls.put(key)));
    for (int i = random.nextInt(2 + count / 4); i > 0; i--) {
      calls.add(MapCalls.remove(random.nextInt(keyRange())));
    }
    return calls;
  }

  @Override
  protected final LongMap model() {
    return new TreeMapModel();
  }

  @Override
  protected final Object contents(LongMap map) {
    return List.of(map.size(), MapCalls.entries(map));
  }

  /**
   * Looks each key up first, and then visits the entries. A visit may finish a half-done update,
   * and would then hide a wrong answer that a lookup gives.
   */
  @Override
  protected final Object contentsWithoutCounts(LongMap map) {
    List<Object> values =
        LongStream.range(0, keyRange()).mapToObj(key -> MapCalls.get(key).on(map)).toList();
    return List.of(values, MapCalls.entries(map));
  }

  /** Returns the weakly consistent calls around a key, which leave out the contested keys. */
  List<Call<LongMap>> traversals(long key, LongPredicate contested, Random random) {
    return List.of(MapCalls.forEach(contested));
  }

  /** The map grows and shrinks in turn. A longer sequence uses more keys. */
  @Override
  protected List<Call<LongMap>> randomCalls(Random random, int count) {
    int keys = Math.max(keyRange(), Math.min(count / 8, 1_000));
    int phase = Math.max(CALLS_PER_PHASE, count / 4);
    List<Call<LongMap>> calls = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int key = random.nextInt(keys) - keys / 4;
      int choice = random.nextInt(32);
      if (choice == 0) {
        calls.add(MapCalls.size());
      } else if (choice < 3) {
        calls.add(pick(traversals(key, unused -> false, random), random));
      } else {
        int kind = choice < 16 ? i / phase % 2 : random.nextInt(MapCalls.KINDS);
        calls.add(MapCalls.ofKind(kind, key, random));
      }
    }
    return calls;
  }

  /** The threads work on two to four neighbouring keys, and start with a put or a removal. */
  @Override
  protected Race<LongMap> randomRace(Random random, int threads, int callsPerThread) {
    int width = Math.min(keyRange(), 2 + random.nextInt(3));
    int low = random.nextInt(keyRange() - width + 1);
    LongPredicate contested = key -> key >= low && key < low + width;
    List<List<Call<LongMap>>> calls = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      List<Call<LongMap>> own = new ArrayList<>();
      for (int i = 0; i < callsPerThread; i++) {
        int key = low + random.nextInt(width);
        own.add(
            i == 0
                ? MapCalls.ofKind(random.nextInt(2), key, random)
                : racingCall(key, contested, random));
      }
      calls.add(own);
    }
    return new Race<>(prefill(random), calls);
  }

  private Call<LongMap> racingCall(long key, LongPredicate contested, Random random) {
    int choice = random.nextInt(10);
    return choice == 0
        ? pick(traversals(key, contested, random), random)
        : MapCalls.ofKind(random.nextInt(choice < 6 ? 2 : MapCalls.KINDS), key, random);
  }

  @Override
  protected int stallRounds() {
    return 2 * stalledCalls(0, unused -> false, new Random(0)).size();
  }

  private List<Call<LongMap>> stalledCalls(long key, LongPredicate contested, Random random) {
    long present = MapCalls.value(key, 0);
    List<Call<LongMap>> calls = new ArrayList<>();
    for (int kind = 0; kind <= MapCalls.UPDATE_KINDS; kind++) {
      calls.add(MapCalls.ofKind(kind, key, present, MapCalls.value(key, 1)));
    }
    calls.addAll(traversals(key, contested, random));
    return calls;
  }

  /**
   * Each kind of call is paused once while the keys around its own are removed, and perhaps put
   * back, and once while they are put or changed at random.
   */
  @Override
  protected Race<LongMap> stallRace(Random random, int round) {
    long key = keyRange() / 3L + random.nextInt(keyRange() - keyRange() / 3);
    int reach = 1 + random.nextInt(Math.max(2, keyRange() / 2));
    List<Long> around =
        shuffled(Math.max(0, key - reach), Math.min(keyRange(), key + reach + 1), random);
    List<Call<LongMap>> stalled = stalledCalls(key, around::contains, random);
    List<Call<LongMap>> others = new ArrayList<>();
    if (round / stalled.size() % 2 == 0) {
      around.forEach(each -> others.add(MapCalls.remove(each)));
      Collections.shuffle(around, random);
      around.stream()
          .limit(random.nextBoolean() ? 0 : around.size())
          .forEach(each -> others.add(MapCalls.put(each, MapCalls.value(each, 2))));
    } else {
      around.forEach(each -> others.add(MapCalls.ofKind(random.nextInt(4), each, random)));
      others.add(MapCalls.ofKind(random.nextInt(MapCalls.UPDATE_KINDS), key, random));
    }
    // What the others see of the key tells whether the paused call has taken effect.
    others.add(random.nextBoolean() ? 0 : others.size(), MapCalls.get(key));
    return new Race<>(
        prefill(random), List.of(List.of(stalled.get(round % stalled.size())), others));
  }

  /**
   * In every third round, both threads update one key, and thread 1 then passes it again. In the
   * others, thread 0 removes neighbouring keys in order, while thread 1 makes its way past the
   * first.
   */
  @Override
  protected Race<LongMap> collisionRace(Random random, int round) {
    return round % 3 == 0 ? raceOnOneKey(random, round / 3) : raceAgainstRemovals(random);
  }

  private Race<LongMap> raceOnOneKey(Random random, int round) {
    long key = random.nextInt(keyRange());
    List<Call<LongMap>> setup = new ArrayList<>(prefill(random));
    // Of every four rounds, two insert the key, one overwrites it and one removes it.
    setup.add(round % 2 == 0 ? MapCalls.remove(key) : MapCalls.put(key));
    Call<LongMap> paused =
        round % 4 == 3 ? MapCalls.remove(key) : MapCalls.put(key, MapCalls.value(key, 1));
    Call<LongMap> rival =
        random.nextInt(4) == 0 ? MapCalls.put(key, MapCalls.value(key, 2)) : MapCalls.remove(key);
    Call<LongMap> passing = MapCalls.ofKind(random.nextInt(MapCalls.KINDS), key, random);
    return new Race<>(setup, List.of(List.of(paused), List.of(rival, passing)));
  }

  private Race<LongMap> raceAgainstRemovals(Random random) {
    int width = Math.min(keyRange(), 4);
    long low = random.nextInt(keyRange() - width + 1);
    List<Long> keys = new ArrayList<>(LongStream.range(low, low + width).boxed().toList());
    List<Call<LongMap>> setup = new ArrayList<>(prefill(random));
    shuffled(low, low + width, random)
        .forEach(key -> setup.add(MapCalls.putIfAbsent(key, MapCalls.value(key, 0))));
    if (random.nextInt(4) == 0) {
      Collections.reverse(keys);
    }
    List<Call<LongMap>> removals = keys.stream().map(key -> MapCalls.remove(key)).toList();
    long target = keys.get(Math.min(width - 1, 1 + random.nextInt(3)));
    Call<LongMap> passing =
        switch (random.nextInt(4)) {
          case 0 -> pick(traversals(target, keys::contains, random), random);
          case 1 -> MapCalls.ofKind(random.nextInt(MapCalls.UPDATE_KINDS), target, random);
          default -> MapCalls.lookUp(target, random);
        };
    return new Race<>(setup, List.of(removals, List.of(passing)));
  }

  @Override
  protected List<Call<LongMap>> callsWithCallbacks(Random random, Runnable callback) {
    List<Call<LongMap>> calls = new ArrayList<>();
    for (long key : new long[] {0, keyRange() / 2, keyRange() - 1}) {
      calls.add(new Call<>("get(" + key + ")", map -> map.get(key, value -> callback.run())));
    }
    calls.add(
        new Call<>(
            "forEach()",
            map -> {
              map.forEach((key, value) -> callback.run());
              return "done";
            }));
    return calls;
  }

  @EveryScheme
  void takesExtremeKeysAndValues(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      for (long value : EXTREMES) {
        for (int kind : new int[] {5, 3, 2, 5, 6, 7, 4, 0, 3, 5, 0, 4, 2, 1, 6}) {
          for (long key : EXTREMES) {
            trial.compare(List.of(MapCalls.ofKind(kind, key, ~value, kind == 0 ? ~value : value)));
            trial.compare(traversals(key, unused -> false, random));
          }
        }
      }
      trial.compareContents();
      trial.audit();
    }
  }

  @EveryScheme
  void growsAndShrinksInOrder(Scheme scheme) {
    int keys = Effort.of(300, 3_000);
    for (int direction : new int[] {1, -1}) {
      try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
        trial.compare(
            LongStream.range(0, keys).mapToObj(i -> MapCalls.put(i * direction)).toList());
        trial.compareContents();
        for (long i = 0; i < keys; i++) {
          trial.compare(List.of(MapCalls.remove(direction == 1 ? i : i - keys + 1)));
        }
        trial.compareContents();
        trial.audit();
      }
    }
  }

  @EveryScheme
  void accountsForEverythingUnderStress(Scheme scheme) {
    stress(scheme, Effort.of(600, 10_000));
  }

  @EveryScheme
  @Tag(CHECKED)
  void keepsOwnershipRulesUnderStress(Scheme scheme) {
    CheckedMonitor.get();
    stress(scheme, Effort.of(30, 2_000));
  }

  private void stress(Scheme scheme, int callsPerThread) {
    for (int keys : Stream.of(10, Math.max(10, keyRange())).distinct().toList()) {
      MapStress.run(subject(scheme), keys, callsPerThread);
    }
  }

  @EveryScheme
  void neverPassesOverAKeyThatStays(Scheme scheme) {
    int keys = 300;
    LongPredicate contested = key -> key % 5 != 0;
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      trial.compare(LongStream.range(0, keys).mapToObj(MapCalls::put).toList());
      Crowd.run(
          4,
          thread -> {
            Random random = Effort.random("traversals " + thread);
            for (int i = 0; i < Effort.of(4_000, 200_000); i++) {
              long key = random.nextInt(keys);
              if (i % 40 == 0) {
                // The threads share the model, which these calls only read.
                trial.compare(traversals(key, contested, random));
              } else if (contested.test(key)) {
                MapCalls.ofKind(random.nextInt(2), key, random).on(trial.structure());
              }
            }
          });
      checkAtRest(trial.structure());
      trial.audit();
    }
  }

  @EveryScheme
  void survivesCallbacksThatThrow(Scheme scheme) {
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      LongMap map = trial.structure();
      trial.compare(LongStream.range(0, 20).mapToObj(MapCalls::put).toList());
      assertThrows(Abort.class, () -> map.get(3, value -> abort(trial)));
      assertThrows(Abort.class, () -> map.forEach((key, value) -> abort(trial)));
      trial.compare(randomCalls(Effort.random(scheme.name()), 100));
      trial.compareContents();
      trial.audit();
    }
  }

  @EveryScheme
  void letsCallbacksUseTheMap(Scheme scheme) {
    try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
      LongMap map = trial.structure();
      trial.compare(LongStream.range(0, 200).mapToObj(MapCalls::put).toList());
      map.forEach(
          (key, value) -> {
            assertEquals(map.size(), MapCalls.entries(map).size(), "entries of a nested visit");
            assertTrue(map.remove(key, value), "removal of the entry being visited");
          });
      assertEquals(0, map.size(), "entries that the visit passed over");
      trial.audit();
    }
  }

  @EveryScheme
  void canBeEmptiedWhenFull(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    for (int capacity : new int[] {1, 7, 64}) {
      try (Trial<LongMap> trial = new Trial<>(subject(scheme, capacity))) {
        for (int round = 0; round < 3; round++) {
          List<Long> keys = fill(trial, round == 1 ? 0x9e3779b97f4a7c15L : 1 - round);
          assertTrue(keys.size() >= capacity, keys.size() + " entries fit, not " + capacity);
          trial.compareContents();
          Collections.shuffle(keys, random);
          trial.compare(keys.stream().map(key -> MapCalls.remove(key)).toList());
          trial.compareContents();
        }
        trial.audit();
      }
    }
  }

  /** Puts multiples of {@code stride} until the map refuses one, and returns those that fitted. */
  private static List<Long> fill(Trial<LongMap> trial, long stride) {
    List<Long> keys = new ArrayList<>();
    for (long i = 0; i < AMPLE_CAPACITY; i++) {
      long key = i * stride;
      try {
        assertTrue(trial.structure().put(key, i));
      } catch (PoolExhaustedException full) {
        assertFalse(trial.structure().containsKey(key), "the key that was refused is present");
        return keys;
      }
      trial.model().put(key, i);
      keys.add(key);
    }
    throw new AssertionError("The map ignores its capacity");
  }

  /** What a callback throws. */
  static final class Abort extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  static void abort(Trial<?> trial) {
    assertEquals(0, trial.reclaimer().stats().openGuards(), "guards open during a callback");
    throw new Abort();
  }

  private static List<Long> shuffled(long from, long to, Random random) {
    List<Long> keys = new ArrayList<>(LongStream.range(from, to).boxed().toList());
    Collections.shuffle(keys, random);
    return keys;
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
