package dev.reclaim.structures.view;

/** An interval of keys whose ends may be open. */
record KeyRange(long low, boolean lowInclusive, long high, boolean highInclusive) {
  static final KeyRange ALL = new KeyRange(Long.MIN_VALUE, true, Long.MAX_VALUE, true);

  boolean contains(long key) {
    return (key > low || (key == low && lowInclusive))
        && (key < high || (key == high && highInclusive));
  }

  /** Returns the least key in the range, if the range has any. */
  long min() {
    return lowInclusive ? low : low + 1;
  }

  /** Returns the greatest key in the range, if the range has any. */
  long max() {
    return highInclusive ? high : high - 1;
  }

  boolean isEmpty() {
    return !contains(min());
  }

  /** Returns the part of this range above the key, which may be empty. */
  KeyRange above(long key, boolean inclusive) {
    return key < low
        ? this
        : new KeyRange(key, inclusive && (key > low || lowInclusive), high, highInclusive);
  }

  /** Returns the part of this range below the key, which may be empty. */
  KeyRange below(long key, boolean inclusive) {
    return key > high
        ? this
        : new KeyRange(low, lowInclusive, key, inclusive && (key < high || highInclusive));
  }

  /** Refuses an end for a sub-range that would reach outside this range. */
  void requireEnd(long key, boolean inclusive) {
    if (inclusive ? !contains(key) : key < low || key > high) {
      throw new IllegalArgumentException("Key " + key + " is outside the range of this view");
    }
  }
}
