package dev.reclaim.internal.os;

import dev.reclaim.internal.events.Warnings;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Linux's {@code membarrier(2)}, with which one thread makes all others execute a full fence. The
 * call waits until each core that is running one of them has answered an interrupt. It does not
 * wait for a thread that is not running.
 */
public final class Membarrier {
  private static final Object[] PRIVATE_EXPEDITED = LibC.request(LibC.MEMBARRIER, 1 << 3, 0, 0);
  private static final Object[] REGISTER_PRIVATE_EXPEDITED =
      LibC.request(LibC.MEMBARRIER, 1 << 4, 0, 0);
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** False on other systems, without JNA, and where the kernel or a sandbox refuses the call. */
  public static final boolean AVAILABLE = LibC.AVAILABLE && registerAndFence();

  private Membarrier() {}

  /**
   * Returns true once each thread of this process has passed a full fence since the call, and false
   * if the system refuses or the heap is full. Only for use where {@link #AVAILABLE} is true.
   */
  public static boolean fenceAllThreads() {
    // A process that is restored from a checkpoint has lost its registration, and gets EPERM.
    try {
      if (LibC.call(PRIVATE_EXPEDITED) || registerAndFence()) {
        return true;
      }
    } catch (OutOfMemoryError e) {
      return false;
    }
    if (!WARNED.getAndSet(true)) {
      Warnings.log(
          "membarrier worked at start-up but has been refused; nodes stay unreclaimed while"
              + " that lasts. Use hazard-fenced in this environment.");
    }
    return false;
  }

  private static boolean registerAndFence() {
    return LibC.call(REGISTER_PRIVATE_EXPEDITED) && LibC.call(PRIVATE_EXPEDITED);
  }
}
