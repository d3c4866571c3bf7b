package dev.reclaim;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An immutable snapshot of a reclaimer's counters, over all of its pools. It is exact when no guard
 * is open; otherwise the counters are read one after another while they move.
 *
 * <p>Do not implement this interface or its member, which may gain methods.
 */
public interface Stats {
  /** Returns the number of nodes ever allocated. */
  long allocated();

  /** Returns the number of nodes ever retired. */
  long retired();

  /** Returns the number of nodes ever freed: reclaimed, discarded, or released with their pool. */
  long freed();

  /**
   * Returns the number of unreclaimed nodes: retired but not yet freed. {@link
   * Reclaimer#unreclaimedBound} limits it.
   */
  long pending();

  /** Returns the number of nodes that are allocated but not yet freed, pending ones included. */
  long inUse();

  /** Returns the number of nodes that were neither freed nor retired when their pool went. */
  long abandoned();

  /** Returns the bytes that the nodes in use take, with their headers and padding. */
  long bytesInUse();

  /**
   * Returns the bytes of the {@linkplain #pending pending} nodes. {@link
   * Reclaimer#unreclaimedBytesBound} limits it.
   */
  default long pendingBytes() {
    return pools().stream().mapToLong(Pool::pendingBytes).sum();
  }

  /**
   * Returns the bytes of all slabs and roots, less the pages that were given back to the system.
   * Pages that were never touched count, although they take no physical memory.
   */
  long bytesMapped();

  /** Returns the number of guards, open or idle: about the most that were ever open at once. */
  int guards();

  /** Returns the number of guards that are open. */
  int openGuards();

  /** Returns the thread of the open guard that is oldest by the reclaimer's coarse clock. */
  Optional<Thread> oldestGuardThread();

  /** Returns the scheme's own figures by name, such as {@code asymmetric-fence} (1 or 0). */
  Map<String, Long> counters();

  /** Returns the pools that are not yet released, oldest first. */
  List<Pool> pools();

  /**
   * How full one pool is. It is exhausted when {@link #inUse} reaches {@link #capacity}. Those two
   * and {@link #pending} count nodes, or for a {@link BlockPool}, bytes.
   */
  interface Pool {
    /** Returns the pool's {@linkplain NodePool#name name}, which need not be unique. */
    String name();

    /** Returns the pool's {@linkplain NodePool#capacity capacity}. */
    long capacity();

    /** Returns the number of its nodes that are allocated but not yet freed. */
    long inUse();

    /** Returns the number of its nodes that are retired but not yet freed. */
    long pending();

    /** Returns the bytes of its nodes that are allocated but not yet freed. */
    default long bytesInUse() {
      throw new UnsupportedOperationException("bytesInUse");
    }

    /** Returns the bytes of its nodes that are retired but not yet freed. */
    default long pendingBytes() {
      throw new UnsupportedOperationException("pendingBytes");
    }
  }
}
