package dev.reclaim.internal.alloc;

import java.util.Arrays;

/**
 * The slabs of one size at one moment, oldest first. Counting through them in that order gives each
 * node a <i>rank</i>. Immutable.
 */
final class SlabTable {
  static final SlabTable EMPTY = new SlabTable(new Slab[0]);
  static final int NONE = -1;

  final Slab[] slabs;
  final long nodes;
  final long bytes;

  private final long[] firstRanks;

  /** The slabs' first addresses in ascending order, and the position of each in {@link #slabs}. */
  private final long[] addresses;

  private final int[] positions;

  private SlabTable(Slab[] slabs) {
    this.slabs = slabs;
    firstRanks = new long[slabs.length];
    addresses = new long[slabs.length];
    positions = new int[slabs.length];
    long nodeCount = 0;
    long byteCount = 0;
    for (int i = 0; i < slabs.length; i++) {
      firstRanks[i] = nodeCount;
      addresses[i] = slabs[i].firstNode();
      nodeCount += slabs[i].nodes;
      byteCount += slabs[i].mapping.bytes;
    }
    nodes = nodeCount;
    bytes = byteCount;
    // An insertion sort: the JDK's would load classes, perhaps on a stack that is nearly full.
    for (int i = 0; i < slabs.length; i++) {
      long address = addresses[i];
      int place = i;
      for (; place > 0 && addresses[place - 1] > address; place--) {
        addresses[place] = addresses[place - 1];
        positions[place] = positions[place - 1];
      }
      addresses[place] = address;
      positions[place] = i;
    }
  }

  SlabTable with(Slab slab) {
    Slab[] more = Arrays.copyOf(slabs, slabs.length + 1);
    more[slabs.length] = slab;
    return new SlabTable(more);
  }

  SlabTable without(Slab slab) {
    Slab[] fewer = new Slab[slabs.length - 1];
    int size = 0;
    for (Slab other : slabs) {
      if (other != slab) {
        fewer[size++] = other;
      }
    }
    return new SlabTable(fewer);
  }

  /** Returns the position of the slab that contains the address, or {@link #NONE}. */
  int positionOf(long address) {
    int found = Arrays.binarySearch(addresses, address);
    int place = found >= 0 ? found : -found - 2;
    return place >= 0 && slabs[positions[place]].contains(address) ? positions[place] : NONE;
  }

  /** Returns the node's rank, or {@link #NONE} if no slab contains it. */
  long rankOf(long node) {
    int position = positionOf(node);
    return position == NONE ? NONE : firstRanks[position] + slabs[position].indexOf(node);
  }
}
