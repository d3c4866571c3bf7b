package com.example.cache;

import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.StructureConformance;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

class OffHeapCacheTest extends StructureConformance<Cache> {
  private static final int LINKS = 2;
  private static final int KEYS = 4;
  private static final int LONGEST = 300;
  private static final long SEED = 1;

  @Override
  protected Cache create(Reclaimer reclaimer, long capacity) {
    return new OffHeapCache(reclaimer, LINKS, capacity * 2 * LONGEST, SEED);
  }

  @Override
  protected Cache model() {
    return new Cache() {
      private final Map<Integer, Map.Entry<byte[], byte[]>> table = new HashMap<>();

      private int index(byte[] key) {
        return Math.floorMod(Memory.hash(key, 0, key.length, SEED), LINKS);
      }

      @Override
      public void put(byte[] key, byte[] value) {
        table.put(index(key), Map.entry(key, value));
      }

      @Override
      public Optional<byte[]> get(byte[] key) {
        return Optional.ofNullable(table.get(index(key)))
            .filter(entry -> Arrays.equals(entry.getKey(), key))
            .map(Map.Entry::getValue);
      }

      @Override
      public boolean remove(byte[] key) {
        return get(key).isPresent() && table.remove(index(key)) != null;
      }
    };
  }

  @Override
  protected Object contents(Cache cache) {
    return IntStream.range(0, KEYS).mapToObj(key -> getHex(cache, key(key))).toList();
  }

  @Override
  protected List<Call<Cache>> randomCalls(Random random, int count) {
    return Stream.generate(() -> randomCall(random)).limit(count).toList();
  }

  private static Call<Cache> randomCall(Random random) {
    int number = random.nextInt(KEYS);
    byte[] key = key(number);
    byte[] value = new byte[random.nextInt(LONGEST + 1)];
    random.nextBytes(value);
    return switch (random.nextInt(4)) {
      case 0 -> new Call<>("get(" + number + ")", cache -> getHex(cache, key));
      case 1 -> new Call<>("remove(" + number + ")", cache -> cache.remove(key));
      default ->
          new Call<>(
              "put(" + number + ", " + value.length + " bytes)",
              cache -> {
                cache.put(key, value);
                return "put";
              });
    };
  }

  /** Each key is a prefix of the next, and the first is empty. */
  private static byte[] key(int number) {
    return new byte[number * 5];
  }

  private static Optional<String> getHex(Cache cache, byte[] key) {
    return cache.get(key).map(HexFormat.of()::formatHex);
  }
}
