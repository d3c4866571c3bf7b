package dev.reclaim.structures.hash;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.hash.freezable.FreezableTable;

/**
 * A hash map of immutable buckets, which each update copies. {@link FreezableTable} explains it.
 */
public final class FreezableHashMap extends FreezableTable {
  /** Creates an empty map with room for at least {@code capacity} entries. */
  public FreezableHashMap(Reclaimer reclaimer, long capacity) {
    super(reclaimer, capacity);
  }
}
