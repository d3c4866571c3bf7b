package dev.reclaim.errors;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import java.util.function.LongUnaryOperator;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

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
  final void add(int number) {
    wrongAnswers += put(number) ? 0 : 1;
  }

  @Override
  final boolean take(int number) {
    return remove(number);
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

  static Workload of(LongMap map, LongUnaryOperator keys) {
    return new MapWorkload() {
      @Override
      boolean put(int key) {
        return map.put(keys.applyAsLong(key), key);
      }

      @Override
      boolean remove(int key) {
        return map.remove(keys.applyAsLong(key), key);
      }

      @Override
      boolean contains(int key) {
        return map.containsKey(keys.applyAsLong(key));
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

  /** Keys and values vary in length, and are written into buffers that exist beforehand. */
  static Workload of(ByteMap map) {
    return new MapWorkload() {
      private final byte[] bytes = new byte[3_000];
      private final UnsafeBuffer keyBuffer = new UnsafeBuffer(bytes);
      private final UnsafeBuffer valueBuffer = new UnsafeBuffer(bytes);

      private DirectBuffer key(int key) {
        keyBuffer.wrap(bytes, 0, Long.BYTES + key % 29);
        keyBuffer.putLong(0, scramble(key));
        return keyBuffer;
      }

      /** The value shares the key's array, and so starts with the key. */
      private DirectBuffer value(int key) {
        valueBuffer.wrap(bytes, 0, key % 32 == 0 ? bytes.length : key % 200);
        return valueBuffer;
      }

      @Override
      boolean put(int key) {
        return map.put(key(key), value(key));
      }

      @Override
      boolean remove(int key) {
        return map.remove(key(key), value(key));
      }

      @Override
      boolean contains(int key) {
        return map.containsKey(key(key));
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
