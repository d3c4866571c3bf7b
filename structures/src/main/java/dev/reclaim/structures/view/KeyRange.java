package dev.reclaim.structures.view;

import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An interval of keys, which may be empty. A null end is no end. */
record KeyRange<K>(Comparator<K> order, @Nullable End<K> low, @Nullable End<K> high) {
  record End<K>(K key, boolean inclusive) {
    End {
      Objects.requireNonNull(key, "key");
    }
  }

  boolean isAll() {
    return low == null && high == null;
  }

  boolean contains(K key) {
    return !isBelow(key, true) && !isAbove(key, true);
  }

  /** Returns the part of this range above the key. */
  KeyRange<K> above(K key, boolean inclusive) {
    End<K> end = new End<>(key, inclusive);
    return isBelow(key, inclusive) ? this : new KeyRange<>(order, end, high);
  }

  /** Returns the part of this range below the key. */
  KeyRange<K> below(K key, boolean inclusive) {
    End<K> end = new End<>(key, inclusive);
    return isAbove(key, inclusive) ? this : new KeyRange<>(order, low, end);
  }

  /** Refuses an end for a sub-range that would reach outside this range. */
  void requireEnd(K key, boolean inclusive) {
    if (isBelow(key, inclusive) || isAbove(key, inclusive)) {
      throw new IllegalArgumentException("Key " + key + " is outside the range of this view");
    }
  }

  /** Tells whether an end at this key lies beyond the low end. */
  private boolean isBelow(K key, boolean inclusive) {
    return low != null && isBeyond(order.compare(low.key, key), low, inclusive);
  }

  private boolean isAbove(K key, boolean inclusive) {
    return high != null && isBeyond(order.compare(key, high.key), high, inclusive);
  }

  private static boolean isBeyond(int outwards, End<?> end, boolean inclusive) {
    return outwards > 0 || (outwards == 0 && inclusive && !end.inclusive);
  }
}
