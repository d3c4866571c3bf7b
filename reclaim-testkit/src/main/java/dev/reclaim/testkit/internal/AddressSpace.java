package dev.reclaim.testkit.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The slabs and roots of all open pools, by address. Look-ups take no lock. */
final class AddressSpace {
  private volatile Region[] sorted = {};

  synchronized void add(Region region) {
    Region[] grown = Arrays.copyOf(sorted, sorted.length + 1);
    grown[grown.length - 1] = region;
    Arrays.sort(grown, Comparator.comparingLong(each -> each.start));
    sorted = grown;
  }

  /** Forgets some regions and returns them. */
  synchronized List<Region> remove(Predicate<Region> which) {
    List<Region> removed = Stream.of(sorted).filter(which).toList();
    sorted = Stream.of(sorted).filter(which.negate()).toArray(Region[]::new);
    return removed;
  }

  @Nullable Region regionAround(long address) {
    Region[] regions = sorted;
    int low = 0;
    int high = regions.length - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      Region region = regions[middle];
      if (address < region.start) {
        high = middle - 1;
      } else if (address >= region.end) {
        low = middle + 1;
      } else {
        return region;
      }
    }
    return null;
  }

  /** Returns the node at or just before the address, if there is one. */
  @Nullable Node nodeAround(long address) {
    Region region = regionAround(address);
    return region == null ? null : region.nodeAround(address);
  }

  /** Returns the node that starts exactly at the address, if there is one. */
  @Nullable Node nodeAt(long address) {
    Node node = nodeAround(address);
    return node != null && node.address == address ? node : null;
  }
}
