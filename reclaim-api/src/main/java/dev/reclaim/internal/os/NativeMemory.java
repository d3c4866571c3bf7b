package dev.reclaim.internal.os;

import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/** Takes memory from the system, in such a way that it can really be given back. */
public final class NativeMemory {
  /** What {@link #allocate} returns when the system has no more to give. */
  public static final long REFUSED = 0;

  /** The size and alignment of a transparent huge page. */
  public static final int HUGE_PAGE = 2 << 20;

  /** Whether {@link #purge} works here. */
  public static final boolean CAN_PURGE = LibC.AVAILABLE;

  /** Whether {@link #preferHugePages} is worth calling. */
  public static final boolean HUGE_PAGES =
      LibC.AVAILABLE && !"false".equalsIgnoreCase(System.getProperty("reclaim.hugePages"));

  /**
   * From this size on, a piece of memory gets a mapping of its own. Smaller ones do not, since a
   * process may have only about 65,000 mappings.
   */
  public static final int OWN_MAPPING = 1 << 20;

  /** What must remain after an allocation. A JVM dies when one of its own is refused. */
  public static final int LEFT_TO_JVM = 2 << 20;

  /** A size that glibc never serves from its arenas. */
  private static final long ALWAYS_MAPPED = 33 << 20;

  /** Below this size, it is not worth a system call to see what remains. */
  private static final long SMALL = 64 << 10;

  private static final long PAGE = UnsafeApi.pageSize();
  private static final long MADV_DONTNEED = 4;
  private static final long MADV_HUGEPAGE = 14;
  private static final long MADV_NOHUGEPAGE = 15;

  private NativeMemory() {}

  /**
   * Returns the address of new memory with undefined contents, or {@link #REFUSED}.
   *
   * <p>On Linux all but small requests ask for more than they need and give the excess back,
   * without touching a page. That shows that {@link #LEFT_TO_JVM} remains. It also gets a middling
   * piece a mapping of its own: glibc serves up to 32 MiB from arenas that seldom shrink, but maps
   * a larger request by itself, and keeps it so when it is resized.
   */
  public static long allocate(long bytes) {
    if (!LibC.LINUX || bytes < SMALL) {
      return malloc(bytes);
    }
    long least = bytes + LEFT_TO_JVM;
    long large = least > ALWAYS_MAPPED ? REFUSED : malloc(ALWAYS_MAPPED);
    if (large == REFUSED) {
      large = malloc(least);
    } else if (bytes < OWN_MAPPING) {
      UnsafeApi.freeMemory(large);
      return malloc(bytes);
    }
    return large == REFUSED ? REFUSED : shrink(large, bytes);
  }

  private static long shrink(long address, long bytes) {
    try {
      return UnsafeApi.reallocateMemory(address, bytes);
    } catch (OutOfMemoryError e) {
      return address;
    }
  }

  private static long malloc(long bytes) {
    try {
      return UnsafeApi.allocateMemory(bytes);
    } catch (OutOfMemoryError e) {
      return REFUSED;
    }
  }

  /**
   * Releases what {@link #allocate} returned. It is shrunk first, because once glibc has freed a
   * mapping of some size, it serves the whole process's requests up to that size from its arenas.
   */
  public static void free(long address) {
    UnsafeApi.freeMemory(LibC.LINUX ? shrink(address, 1) : address);
  }

  /**
   * Gives the system the whole pages within a range, which stays mapped and loses its contents.
   * Does nothing unless {@link #CAN_PURGE}.
   */
  public static void purge(long address, long bytes) {
    advise(address, bytes, MADV_DONTNEED);
  }

  /**
   * Asks for huge pages in a range, or for no more of them. The second must come before a purge, or
   * the kernel would in time fill the holes again to make a huge page.
   */
  public static void preferHugePages(long address, long bytes, boolean wanted) {
    advise(address, bytes, wanted ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
  }

  /** Advice that the system refuses costs only memory or speed, so the result is ignored. */
  private static void advise(long address, long bytes, long advice) {
    long start = BitUtil.align(address, PAGE);
    long end = (address + bytes) & -PAGE;
    if (LibC.AVAILABLE && start < end) {
      try {
        LibC.call(LibC.request(LibC.MADVISE, start, end - start, advice));
      } catch (OutOfMemoryError ignored) {
        // As good as a refusal.
      }
    }
  }
}
