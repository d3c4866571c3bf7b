package dev.reclaim.bench.fork;

/**
 * Gives a peer's objects the best places that a collector finds for them. After a fill they lie in
 * the order of their allocation, which is shuffled, so each step of a scan misses the cache. A
 * young collection copies them in the order of their links, as it soon would in any program. A
 * workload that allocates little would never cause one.
 */
final class HeapLayout {
  private static final int FILLER_BYTES = 64 << 10;

  @SuppressWarnings("UnusedVariable") // Written so that the JIT cannot leave the allocation out.
  private static volatile byte[] filler = {};

  private HeapLayout() {}

  /** Copies the young objects, and then makes them old, so that no timed collection moves them. */
  static void tidy() {
    // A full collection alone will not do: it slides objects together and keeps their order.
    long before = Meter.collections();
    long left = Runtime.getRuntime().freeMemory() * 3 / 4; // Some collectors never collect.
    for (; left > 0 && Meter.collections() == before; left -= FILLER_BYTES) {
      filler = new byte[FILLER_BYTES];
    }
    System.gc();
  }
}
