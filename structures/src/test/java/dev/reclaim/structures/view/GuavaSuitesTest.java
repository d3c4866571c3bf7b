package dev.reclaim.structures.view;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.ConcurrentNavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.SampleElements;
import com.google.common.collect.testing.TestMapGenerator;
import com.google.common.collect.testing.TestSortedMapGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.MapFeature;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.Codec;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.Structures;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Map.Entry;
import java.util.SortedMap;
import junit.framework.TestFailure;
import junit.framework.TestResult;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Guava testlib's generated suites, each run as one test to keep the reports small. */
class GuavaSuitesTest {
  private static final Feature<?>[] FEATURES = {
    MapFeature.GENERAL_PURPOSE, CollectionFeature.SUPPORTS_ITERATOR_REMOVE, CollectionSize.ANY
  };

  private final Reclaimer reclaimer = Reclaimer.create("epoch");
  private final Deque<Runnable> closers = new ArrayDeque<>();

  @AfterEach
  void close() {
    reclaimer.close();
  }

  @Test
  void theNavigableView() {
    run(
        30_000,
        ConcurrentNavigableMapTestSuiteBuilder.using(new SortedGenerator())
            .named("bplus-tree")
            .withFeatures(FEATURES)
            .withTearDown(this::closeMaps)
            .createTestSuite());
  }

  @Test
  void theUnorderedView() {
    run(
        900,
        ConcurrentMapTestSuiteBuilder.using(new Generator())
            .named("hash-map")
            .withFeatures(FEATURES)
            .withTearDown(this::closeMaps)
            .createTestSuite());
  }

  @Test
  void theTypedViewOfTheByteHashMap() {
    TestStringMapGenerator strings =
        new TestStringMapGenerator() {
          @Override
          protected Map<String, String> create(Entry<String, String>[] entries) {
            ByteMap bytes = Structures.bytesHashMap(reclaimer, 1 << 20);
            closers.push(bytes::close);
            Map<String, String> map =
                Structures.asConcurrentMap(bytes, Codec.strings(), Codec.strings());
            List.of(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
            return map;
          }
        };
    run(
        900,
        ConcurrentMapTestSuiteBuilder.using(strings)
            .named("bytes-hash-map")
            .withFeatures(FEATURES)
            .withTearDown(this::closeMaps)
            .createTestSuite());
  }

  @Test
  void theTypedViewOfTheByteTree() {
    TestStringSortedMapGenerator strings =
        new TestStringSortedMapGenerator() {
          @Override
          protected SortedMap<String, String> create(Entry<String, String>[] entries) {
            OrderedByteMap bytes = Structures.bytesBplusTree(reclaimer, 1 << 20);
            closers.push(bytes::close);
            SortedMap<String, String> map =
                Structures.asNavigableMap(bytes, Codec.strings(), Codec.strings());
            List.of(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
            return map;
          }
        };
    run(
        30_000,
        ConcurrentNavigableMapTestSuiteBuilder.using(strings)
            .named("bytes-bplus-tree")
            .withFeatures(FEATURES)
            .withTearDown(this::closeMaps)
            .createTestSuite());
  }

  private void closeMaps() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  private static void run(int leastTests, junit.framework.Test suite) {
    TestResult result = new TestResult();
    suite.run(result);
    List<TestFailure> failures = Collections.list(result.failures());
    failures.addAll(Collections.list(result.errors()));
    if (!failures.isEmpty()) {
      TestFailure first = failures.get(0);
      throw new AssertionError(
          failures.size() + " failed, first " + first, first.thrownException());
    }
    assertTrue(result.runCount() >= leastTests, "only " + result.runCount() + " tests ran");
  }

  private class Generator implements TestMapGenerator<Long, Long> {
    @Override
    public Map<Long, Long> create(Object... entries) {
      LongMap map = Structures.hashMap(reclaimer, 1000);
      closers.push(map::close);
      return fill(Structures.asConcurrentMap(map), entries);
    }

    <M extends Map<Long, Long>> M fill(M map, Object... entries) {
      for (Object element : entries) {
        Entry<?, ?> entry = (Entry<?, ?>) element;
        map.put((Long) entry.getKey(), (Long) entry.getValue());
      }
      return map;
    }

    @Override
    public SampleElements<Entry<Long, Long>> samples() {
      return new SampleElements<>(
          Map.entry(0L, Long.MIN_VALUE),
          Map.entry(-1L, 0L),
          Map.entry(1L << 40, -1L),
          Map.entry(7L, Long.MAX_VALUE),
          Map.entry(-9L, 5L));
    }

    @Override
    @SuppressWarnings("unchecked")
    public Entry<Long, Long>[] createArray(int length) {
      return (Entry<Long, Long>[]) new Entry<?, ?>[length];
    }

    @Override
    public Iterable<Entry<Long, Long>> order(List<Entry<Long, Long>> inserted) {
      return inserted;
    }

    @Override
    public Long[] createKeyArray(int length) {
      return new Long[length];
    }

    @Override
    public Long[] createValueArray(int length) {
      return new Long[length];
    }
  }

  private final class SortedGenerator extends Generator
      implements TestSortedMapGenerator<Long, Long> {
    @Override
    public SortedMap<Long, Long> create(Object... entries) {
      OrderedLongMap map = Structures.bplusTree(reclaimer, 1000);
      closers.push(map::close);
      return fill(Structures.asNavigableMap(map), entries);
    }

    @Override
    public Iterable<Entry<Long, Long>> order(List<Entry<Long, Long>> inserted) {
      inserted.sort(Entry.comparingByKey());
      return inserted;
    }

    @Override
    public Entry<Long, Long> belowSamplesLesser() {
      return Map.entry(Long.MIN_VALUE, 1L);
    }

    @Override
    public Entry<Long, Long> belowSamplesGreater() {
      return Map.entry(Long.MIN_VALUE + 1, 2L);
    }

    @Override
    public Entry<Long, Long> aboveSamplesLesser() {
      return Map.entry(Long.MAX_VALUE - 1, 3L);
    }

    @Override
    public Entry<Long, Long> aboveSamplesGreater() {
      return Map.entry(Long.MAX_VALUE, 4L);
    }
  }
}
