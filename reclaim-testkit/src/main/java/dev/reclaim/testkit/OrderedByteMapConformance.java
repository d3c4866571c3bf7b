package dev.reclaim.testkit;

import static dev.reclaim.testkit.ByteMapCalls.traversal;
import static dev.reclaim.testkit.internal.AwkwardBytes.describe;
import static dev.reclaim.testkit.internal.AwkwardBytes.toBuffer;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.spi.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Tests an {@link OrderedByteMap}: all of {@link ByteMapConformance}, with navigation and scans.
 */
public abstract class OrderedByteMapConformance extends ByteMapConformance {
  private static final long[] LIMITS = {0, 1, 2, 127, 128, 129, Long.MAX_VALUE, Long.MAX_VALUE};

  /** For subclasses. */
  protected OrderedByteMapConformance() {}

  @Override
  protected abstract OrderedByteMap createMap(Reclaimer reclaimer, long budgetBytes);

  @Override
  final List<Call<LongMap>> traversals(long key, LongPredicate contested, Random random) {
    long low = random.nextBoolean() ? Long.MIN_VALUE : key - random.nextInt(keyRange());
    long high = random.nextBoolean() ? Long.MAX_VALUE : key + random.nextInt(keyRange());
    return List.of(
        OrderedMapCalls.scan(low, high, Long.MAX_VALUE, contested),
        OrderedMapCalls.scanDescending(low, high, Long.MAX_VALUE, contested),
        OrderedMapCalls.floor(key, contested),
        OrderedMapCalls.ceiling(key, contested));
  }

  @Override
  protected List<Call<LongMap>> callsWithCallbacks(Random random, Runnable callback) {
    List<Call<LongMap>> calls = new ArrayList<>(super.callsWithCallbacks(random, callback));
    calls.addAll(OrderedMapCalls.withCallback(random.nextInt(keyRange()), callback));
    return calls;
  }

  @Override
  final List<Call<ByteMap>> traversalsOf(RandomBytes bytes, Random random) {
    byte[] to = random.nextInt(4) == 0 ? null : bytes.bound();
    return traversalsFrom(bytes.bound(), to, LIMITS[random.nextInt(LIMITS.length)]);
  }

  private static List<Call<ByteMap>> traversalsFrom(
      byte[] start, byte @Nullable [] end, long limit) {
    DirectBuffer from = toBuffer(start);
    DirectBuffer to = end == null ? null : toBuffer(end);
    String key = "(" + describe(start) + ")";
    String range = key + " to " + (end == null ? "the end" : describe(end)) + ", limit " + limit;
    return List.of(
        traversal("scan" + range, (map, sink) -> map.scan(from, to, limit, sink)),
        traversal(
            "scanDescending" + range, (map, sink) -> map.scanDescending(from, to, limit, sink)),
        traversal("scanPrefix" + key, (map, sink) -> map.scanPrefix(from, limit, sink)),
        traversal(
            "scanPrefixDescending" + key,
            (map, sink) -> map.scanPrefixDescending(from, limit, sink)),
        traversal("floor" + key, (map, sink) -> map.floor(from, sink)),
        traversal("ceiling" + key, (map, sink) -> map.ceiling(from, sink)),
        traversal("first()", OrderedByteMap::first),
        traversal("last()", OrderedByteMap::last));
  }

  /**
   * Prefixes that end in 0xff have no end that is one greater, and the longest keys no successor.
   */
  @EveryScheme
  void navigatesAtTheEndsOfTheOrder(Scheme scheme) {
    try (Trial<ByteMap> trial = trial(scheme)) {
      int longest = Math.min(trial.structure().maxKeyLength(), 4_096);
      List<byte[]> bounds = new ArrayList<>();
      for (int length : new int[] {0, 1, 2, 8, longest - 1, longest, longest + 1, longest + 2}) {
        for (int first : new int[] {0, -1}) {
          for (int rest : new int[] {0, -1}) {
            byte[] bound = new byte[length];
            Arrays.fill(bound, (byte) rest);
            Arrays.fill(bound, 0, Math.min(1, length), (byte) first);
            bounds.add(bound);
          }
        }
      }
      trial.compare(traversalsFrom(new byte[0], null, Long.MAX_VALUE));
      bounds.stream()
          .filter(key -> key.length <= longest)
          .forEach(key -> trial.compare(List.of(ByteMapCalls.put(key, filled(key.length % 9, 1)))));
      for (int i = 0; i < bounds.size(); i++) {
        trial.compare(
            traversalsFrom(bounds.get(i), bounds.get(bounds.size() - 1 - i), Long.MAX_VALUE));
      }
      OrderedByteMap map = (OrderedByteMap) trial.structure();
      DirectBuffer least = toBuffer(new byte[0]);
      assertThrows(IllegalArgumentException.class, () -> map.scan(least, null, -1, (k, v) -> {}));
      assertThrows(
          IllegalArgumentException.class, () -> map.scanPrefixDescending(least, -1, (k, v) -> {}));
      trial.audit();
    }
  }
}
