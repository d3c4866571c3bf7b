package dev.reclaim.errors;

import dev.reclaim.collection.LongMap;

/** Fills a map and empties it again and again, and replaces values on the way. */
abstract class MapWorkload extends Workload {
  private static final int KEYS = 401;

  private final byte[] states = new byte[KEYS];
  private int steps;
  private long sizeError;

  abstract boolean put(int key);

  abstract boolean remove(int key);

  abstract boolean contains(int key);

  abstract long size();

  @Override
  final void step() {
    int key = steps * 7 % KEYS;
    boolean replaces = steps++ % 5 == 0;
    if (states[key] == UNKNOWN) {
      states[key] = contains(key) ? PRESENT : ABSENT;
    }
    boolean present = states[key] == PRESENT;
    boolean puts = !present || replaces;
    states[key] = present && puts ? PRESENT : UNKNOWN;
    boolean found = puts ? !put(key) : remove(key);
    states[key] = puts ? PRESENT : ABSENT;
    wrongAnswers += found == present ? 0 : 1;
  }

  @Override
  final void drain() {
    sizeError = size();
    for (int key = 0; key < KEYS; key++) {
      boolean present = states[key] == UNKNOWN ? contains(key) : states[key] == PRESENT;
      wrongAnswers += remove(key) == present && !contains(key) ? 0 : 1;
      sizeError -= present ? 1 : 0;
    }
  }

  @Override
  final long sizeError() {
    return sizeError;
  }

  static Workload of(LongMap map) {
    return new MapWorkload() {
      @Override
      boolean put(int key) {
        return map.put(scramble(key), key);
      }

      @Override
      boolean remove(int key) {
        return map.remove(scramble(key), key);
      }

      @Override
      boolean contains(int key) {
        return map.containsKey(scramble(key));
      }

      @Override
      long size() {
        return map.size();
      }

      @Override
      void close() {
        map.close();
      }
    };
  }
}
