package dev.reclaim.internal.alloc;

import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.os.NativeMemory;
import org.agrona.BitUtil;

/** The memory of one slab or root. It is made before it is mapped, so a full heap leaks nothing. */
final class Mapping {
  /** Purging a piece below this size is not worth a system call. */
  private static final int WORTH_PURGING = 64 << 10;

  /** The size without the address space that is only there to align huge pages. */
  final long bytes;

  private final int headerBytes;
  private final int alignment;
  private final int slack;
  private long address;
  private boolean huge;

  Mapping(long usableBytes, int headerBytes, int alignment, boolean hugePages) {
    this.headerBytes = headerBytes;
    this.alignment = alignment;
    bytes = usableBytes + headerBytes + alignment;
    huge = hugePages && NativeMemory.HUGE_PAGES && !Monitor.ON;
    slack = huge ? NativeMemory.HUGE_PAGE : 0;
  }

  /** Obtains the memory, or returns false if the system refuses. */
  boolean map() {
    address = Monitor.ON ? mapMonitored() : NativeMemory.allocate(bytes + slack);
    if (huge && address != NativeMemory.REFUSED) {
      NativeMemory.preferHugePages(base(), bytes, true);
    }
    return address != NativeMemory.REFUSED;
  }

  private long mapMonitored() {
    try {
      return Monitor.MONITOR.map(bytes);
    } catch (OutOfMemoryError e) {
      return NativeMemory.REFUSED;
    }
  }

  /** Returns the first aligned address that leaves room for a header before it. */
  long start() {
    return BitUtil.align(base() + headerBytes, (long) alignment);
  }

  private long base() {
    return slack == 0 ? address : BitUtil.align(address, (long) slack);
  }

  /** Gives the pages of a range to the system. Threads may purge different ranges at once. */
  void purge(long from, long length) {
    if (huge) {
      NativeMemory.preferHugePages(base(), bytes, false);
      huge = false; // A benign race: advising twice does no harm.
    }
    NativeMemory.purge(from, length);
  }

  void unmap() {
    if (Monitor.ON) {
      Monitor.MONITOR.unmap(address, bytes);
      return;
    }
    if (bytes >= WORTH_PURGING && bytes < NativeMemory.OWN_MAPPING) {
      NativeMemory.purge(address, bytes); // The C library may keep a piece of this size.
    }
    NativeMemory.free(address);
  }
}
