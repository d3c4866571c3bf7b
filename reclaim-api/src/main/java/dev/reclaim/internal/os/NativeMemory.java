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

  /** Above this size glibc never takes a request from its arenas' reserves of address space. */
  private static final long GLIBC_MMAP_THRESHOLD_MAX = 32 << 20;

  private static final long PAGE = UnsafeApi.pageSize();
  private static final long MADV_DONTNEED = 4;
  private static final long MADV_HUGEPAGE = 14;
  private static final long MADV_NOHUGEPAGE = 15;

  private NativeMemory() {}

  /**
   * Returns the address of new memory with undefined contents, or {@link #REFUSED}.
   *
   * <p>glibc serves requests of up to 32 MiB from arenas that seldom shrink, but gives a larger one
   * a mapping of its own, which it keeps when the memory is resized and unmaps when it is freed. So
   * a middling request asks for more than that and shrinks the result. No page is touched.
   */
  public static long allocate(long bytes) {
    if (LibC.LINUX && bytes >= OWN_MAPPING && bytes <= GLIBC_MMAP_THRESHOLD_MAX) {
      long large = malloc(GLIBC_MMAP_THRESHOLD_MAX + PAGE);
      if (large != REFUSED) {
        try {
          return UnsafeApi.reallocateMemory(large, bytes);
        } catch (OutOfMemoryError e) {
          free(large);
        }
      }
    }
    return malloc(bytes);
  }

  private static long malloc(long bytes) {
    try {
      return UnsafeApi.allocateMemory(bytes);
    } catch (OutOfMemoryError e) {
      return REFUSED;
    }
  }

  /** Releases what {@link #allocate} returned. */
  public static void free(long address) {
    UnsafeApi.freeMemory(address);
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
