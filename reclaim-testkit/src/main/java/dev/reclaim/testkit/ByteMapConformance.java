package dev.reclaim.testkit;

import static dev.reclaim.testkit.internal.AwkwardBytes.key;
import static dev.reclaim.testkit.internal.AwkwardBytes.toBuffer;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.ByteMapCalls.Form;
import dev.reclaim.testkit.ByteMapCalls.Kind;
import dev.reclaim.testkit.internal.AwkwardBytes;
import dev.reclaim.testkit.internal.CheckedMonitor;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/**
 * Tests a {@link ByteMap} under every scheme. A subclass needs one method, {@link #createMap}, and
 * the map must take keys of 128 bytes and values of 4 KiB.
 *
 * <p>All of {@link MapConformance} runs on the map, with each {@code long} spelled as bytes: keys
 * that are prefixes of each other, have zero bytes or share long prefixes, and values whose lengths
 * change with each update. So its methods to override apply here too, and reports show numbers. The
 * tests in this class add what only a byte map has.
 */
public abstract class ByteMapConformance extends MapConformance {
  private static final long SMALL_BUDGET = 256 << 10;
  private static final long AMPLE_BUDGET = 256 << 20;
  private static final int LARGE_VALUE = 64 << 20;

  /** For subclasses. */
  protected ByteMapConformance() {}

  /** Creates an empty map that may use this many bytes, which is at least 256 KiB. */
  protected abstract ByteMap createMap(Reclaimer reclaimer, long budgetBytes);

  /**
   * Returns the lengths, each at least 8, that a key's value takes in turn during races. If the map
   * stores large values apart from small ones, neighbours should lie on both sides of its limit.
   * The default has lengths from 8 to 600.
   */
  protected List<Integer> valueLengths() {
    return List.of(8, 300, 24, 24, 600, 600, 100);
  }

  /** Throws if the map, which no thread is using, breaks an invariant of its own. */
  protected void checkMapAtRest(ByteMap map) {}

  /** Tells whether the map's buffer forms claim to allocate no heap: false unless overridden. */
  protected boolean allocatesNoHeap() {
    return false;
  }

  /** Returns 8 unless overridden, which gives races one key of each awkward kind. */
  @Override
  protected int keyRange() {
    return 8;
  }

  @Override
  protected final LongMap create(Reclaimer reclaimer, long capacity) {
    int longest = Collections.max(valueLengths());
    long budget = Math.min(AMPLE_BUDGET, SMALL_BUDGET + capacity * (2L * longest + 2048));
    return new LongsAsBytes(createMap(reclaimer, budget), new AwkwardBytes(valueLengths()));
  }

  @Override
  protected final void checkAtRest(LongMap map) {
    checkMapAtRest(((LongsAsBytes) map).bytes());
  }

  /** Starts a trial of the map itself, not in the guise of a map of {@code long}s. */
  final Trial<ByteMap> trial(Scheme scheme) {
    return trial(scheme, AMPLE_BUDGET);
  }

  private Trial<ByteMap> trial(Scheme scheme, long budget) {
    return new Trial<>(
        new Subject<>(
            scheme.name(),
            () -> newReclaimer(scheme),
            reclaimer -> createMap(reclaimer, budget),
            ByteMapModel::new,
            ByteMapCalls::contents,
            this::checkMapAtRest));
  }

  /** Returns calls of the methods on many keys. */
  List<Call<ByteMap>> traversalsOf(RandomBytes bytes, Random random) {
    return List.of();
  }

  @EveryScheme
  void agreesWithModelOnAnyBytes(Scheme scheme) {
    compareOnAnyBytes(scheme, Effort.of(4_000, 100_000));
  }

  @EveryScheme
  @Tag(CHECKED)
  void keepsOwnershipRulesOnAnyBytes(Scheme scheme) {
    CheckedMonitor.get();
    compareOnAnyBytes(scheme, Effort.of(400, 10_000));
  }

  /** The map grows and declines twice, first over a few keys and then over many. */
  private void compareOnAnyBytes(Scheme scheme, int calls) {
    Random random = Effort.random(scheme.name());
    for (int count : new int[] {calls / 8, calls}) {
      try (Trial<ByteMap> trial = trial(scheme)) {
        RandomBytes bytes = new RandomBytes(trial.structure(), count / 8, random);
        for (int i = 1; i <= count; i++) {
          trial.compare(List.of(bytes.call(i * 4 / count % 2 == 0)));
          if (i % (count / 40) == 0) {
            trial.compare(traversalsOf(bytes, random));
          }
          if (i % (count / 8) == 0) {
            trial.compareContents();
          }
        }
        trial.audit();
      }
    }
  }

  @EveryScheme
  void refusesWhatIsPastItsLimits(Scheme scheme) {
    try (Trial<ByteMap> trial = trial(scheme)) {
      ByteMap map = trial.structure();
      byte[] small = {1};
      trial.compare(List.of(ByteMapCalls.put(small, small)));
      if (map.maxKeyLength() <= 1 << 20) {
        byte[] longest = new byte[map.maxKeyLength()];
        byte[] tooLong = new byte[longest.length + 1];
        for (Form form : Form.values()) {
          for (Kind kind : Kind.values()) {
            trial.compare(List.of(ByteMapCalls.of(kind, form, longest, small, small)));
            assertRefused(
                longest.length, () -> ByteMapCalls.of(kind, form, tooLong, small, small).on(map));
          }
        }
      }
      int limit = map.maxValueLength();
      if (limit < Integer.MAX_VALUE) {
        DirectBuffer present = toBuffer(small);
        DirectBuffer tooLong = claiming(limit + 1);
        assertRefused(limit, () -> map.put(present, tooLong));
        assertRefused(limit, () -> map.putIfAbsent(toBuffer(key(3)), tooLong));
        assertRefused(limit, () -> map.replace(present, present, tooLong));
      }
      trial.compareContents();
      trial.audit();
    }
  }

  /** Returns a buffer that claims a length, but has no bytes and throws if one is read. */
  private static DirectBuffer claiming(int length) {
    return (DirectBuffer)
        Proxy.newProxyInstance(
            DirectBuffer.class.getClassLoader(),
            new Class<?>[] {DirectBuffer.class},
            (proxy, method, arguments) -> {
              assertEquals(
                  "capacity", method.getName(), "the method called on a value that is too long");
              return length;
            });
  }

  private static void assertRefused(int limit, Executable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call).getMessage());
    assertTrue(message.contains(Integer.toString(limit)), () -> "the limit is not in: " + message);
  }

  @Test
  void storesAVeryLargeValue() {
    try (Trial<ByteMap> trial = trial(schemes().get(0))) {
      ByteMap map = trial.structure();
      byte[] value = new byte[Math.min(map.maxValueLength(), LARGE_VALUE)];
      for (int i = 0; i < value.length; i += 61) {
        value[i] = (byte) (i % 251);
      }
      assertTrue(map.put(key(1), value));
      assertArrayEquals(value, map.get(key(1)));
      value[value.length - 1]++;
      assertFalse(map.remove(key(1), value), "removal of a value whose last byte differs");
      value[value.length - 1]--;
      assertTrue(map.replace(key(1), value, new byte[0]));
      trial.audit();
    }
  }

  @EveryScheme
  void refusesATargetThatCannotTakeTheValue(Scheme scheme) {
    try (Trial<ByteMap> trial = trial(scheme)) {
      ByteMap map = trial.structure();
      for (int length : valueLengths()) {
        map.put(key(1), filled(length, 1));
        ByteBuffer key = ByteBuffer.wrap(key(1));
        byte[] memory = new byte[length];
        ByteBuffer tooShort = ByteBuffer.wrap(memory).position(1);
        assertThrows(IndexOutOfBoundsException.class, () -> map.get(key, tooShort));
        assertEquals(1, tooShort.position(), "the position of the target");
        assertThrows(
            IndexOutOfBoundsException.class,
            () -> map.get(toBuffer(key(1)), new UnsafeBuffer(memory, 0, length - 1)));
        assertThrows(
            ReadOnlyBufferException.class,
            () -> map.get(key, ByteBuffer.wrap(memory).asReadOnlyBuffer()));
        assertArrayEquals(new byte[length], memory, "a target that was refused");
      }
      trial.audit();
    }
  }

  /** Each round has another size of value, and needs the room that the round before gave back. */
  @EveryScheme
  void canBeEmptiedWhenItsBudgetIsSpent(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    long budget = 4 * SMALL_BUDGET;
    try (Trial<ByteMap> trial = trial(scheme, budget)) {
      for (int length : new int[] {40, 4_096, 0, 1_000}) {
        List<byte[]> keys = new ArrayList<>();
        for (long i = 0; offer(trial, key(i), filled(length, i)); i++) {
          keys.add(key(i));
          assertTrue(i * Math.max(1, length) <= budget, "the map ignores its budget");
        }
        assertTrue(
            keys.size() * (length + 1_000L) >= budget / 4,
            "only " + keys.size() + " values of " + length + " bytes fit in " + budget + " bytes");
        Collections.shuffle(keys, random);
        // A value that cannot grow must stay as it was.
        keys.stream().limit(50).forEach(key -> offer(trial, key, filled(random.nextInt(4_096), 7)));
        trial.compareContents();
        trial.compare(keys.stream().map(ByteMapCalls::remove).toList());
        trial.compareContents();
      }
      trial.audit();
    }
  }

  /** Puts the entry in the map and its model, or in neither if the map is full. */
  private static boolean offer(Trial<ByteMap> trial, byte[] key, byte[] value) {
    try {
      boolean inserted = trial.structure().put(key, value);
      assertEquals(trial.model().put(key, value), inserted, "whether the key was absent");
      return true;
    } catch (PoolExhaustedException full) {
      return false;
    }
  }

  @EveryScheme
  void losesNothingWhenAReaderOrAFunctionThrows(Scheme scheme) {
    try (Trial<ByteMap> trial = trial(scheme)) {
      ByteMap map = trial.structure();
      for (int length : valueLengths()) {
        trial.compare(List.of(ByteMapCalls.put(key(length), filled(length, length))));
        assertThrows(
            Abort.class,
            () ->
                map.view(
                    key(length),
                    view -> {
                      throw new Abort();
                    }));
        for (byte[] key : List.of(key(length), key(-1))) {
          assertThrows(Abort.class, () -> map.compute(key, old -> aborted(trial)));
          assertThrows(
              Abort.class, () -> map.compute(toBuffer(key), old -> toBuffer(aborted(trial))));
        }
      }
      trial.compareContents();
      trial.audit();
    }
  }

  private static byte[] aborted(Trial<?> trial) {
    abort(trial);
    return new byte[0];
  }

  @EveryScheme
  void computesAgainIfTheValueChanges(Scheme scheme) {
    try (Trial<ByteMap> trial = trial(scheme)) {
      ByteMap map = trial.structure();
      List<Integer> seen = new ArrayList<>();
      List<Integer> lengths = List.of(9, 600, 0);
      map.compute(
          toBuffer(key(1)),
          old -> {
            seen.add(old == null ? ByteMap.ABSENT : old.capacity());
            if (seen.size() <= lengths.size()) {
              map.put(key(1), new byte[lengths.get(seen.size() - 1)]);
            }
            return toBuffer(filled(seen.size(), 1));
          });
      assertEquals(List.of(ByteMap.ABSENT, 9, 600, 0), seen, "the lengths that the function saw");
      assertArrayEquals(filled(4, 1), map.get(key(1)));
      trial.audit();
    }
  }

  @EveryScheme
  void showsAValueOnlyDuringTheCallback(Scheme scheme) {
    ViewChecks.run(trial(scheme), valueLengths());
  }

  @EveryScheme
  @Tag(CHECKED)
  void protectsTheValueThatItShows(Scheme scheme) {
    CheckedMonitor.get();
    ViewChecks.run(trial(scheme), valueLengths());
  }

  @EveryScheme
  void allocatesNoHeapOnTheBufferForms(Scheme scheme) {
    assumeTrue(allocatesNoHeap(), "the suite does not override allocatesNoHeap");
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build();
        ByteMap map = createMap(reclaimer, AMPLE_BUDGET)) {
      new HeapMeter(map, valueLengths()).assertNoAllocation();
    }
  }

  static byte[] filled(int length, long seed) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (seed + 37L * i + 1);
    }
    return bytes;
  }
}
