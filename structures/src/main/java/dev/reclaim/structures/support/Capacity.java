package dev.reclaim.structures.support;

/** The number of entries that a structure has room for. */
public final class Capacity {
  /** The greatest capacity. Pools map memory as they need it, so unused room costs nothing. */
  public static final long MAX = 1L << 30;

  private Capacity() {}

  /** Returns the capacity if it is in range, and otherwise refuses it in the structure's name. */
  public static long check(String structure, long entries) {
    if (entries < 1 || entries > MAX) {
      throw new IllegalArgumentException(
          "The capacity of " + structure + " must be from 1 to " + MAX + ", not " + entries);
    }
    return entries;
  }
}
