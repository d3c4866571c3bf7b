package dev.reclaim.testkit.internal;

import dev.reclaim.internal.Access;
import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.OwnershipException.Kind;
import dev.reclaim.testkit.internal.Shadow.Touch;
import org.jspecify.annotations.Nullable;

/**
 * Reports two accesses to the same bytes that no chain of releases and acquires orders, where one
 * is a write and one is plain. It tracks happens-before with vector clocks, as ThreadSanitizer and
 * loom do, so its verdict does not depend on what the processor really reorders.
 *
 * <p>Each word of node memory carries a clock of its own. All synchronization on the Java heap,
 * through whichever lock, volatile field or executor, shares one <i>heap clock</i>. A thread syncs
 * with that clock wherever the agent saw that it may synchronize, and whenever it borrows or closes
 * a guard. The latter covers all that threads do between operations, starts and joins included, and
 * means that only operations that overlap in time can race. Accesses outside any guard are not
 * judged, and use the heap clock as their own.
 *
 * <p>A release is noted before the real write, and an acquire after the real read. So when threads
 * run freely, the detector may see an order that did not exist, but never misses one that did.
 */
final class RaceDetector {
  /** Operations beyond this many at once are treated like code outside any guard. */
  private static final int LANES = 256;

  /**
   * An atomic access that has been announced and not yet judged.
   *
   * @param began how many accesses the target's shadow had recorded by then
   */
  record Atomic(Target target, Access access, int from, int to, long began) {}

  private final boolean on;
  private final StaleFrames staleFrames = new StaleFrames();
  private final @Nullable Operation[] lanes = new Operation[LANES];
  private VectorClock heapClock = VectorClock.ZERO;
  private volatile int openOperations;

  /** Create it right after the agent has started. */
  RaceDetector(boolean on) {
    this.on = on;
  }

  synchronized VectorClock joinHeapClock(VectorClock clock) {
    heapClock = heapClock.join(clock);
    return heapClock;
  }

  /** The thread has borrowed a guard, which is in its list already. */
  void entered(ThreadState thread, Site borrowed) {
    if (on && thread.guards.size() == 1 && !thread.backstage && !staleFrames.areRunning()) {
      thread.operation = begin(borrowed);
    }
    if (thread.operation != null) {
      thread.operation.syncWithHeap();
    }
  }

  /** The thread is about to return a guard, which has left its list, or to refresh one. */
  void leaving(ThreadState thread) {
    Operation operation = thread.operation;
    if (operation != null && thread.guards.isEmpty()) {
      thread.operation = null;
      end(operation);
    } else if (operation != null) {
      operation.syncWithHeap();
    }
  }

  private synchronized @Nullable Operation begin(Site start) {
    if (openOperations == LANES) {
      for (Operation operation : lanes) {
        if (operation != null && operation.isAbandoned()) {
          end(operation);
        }
      }
    }
    for (int lane = 0; lane < LANES; lane++) {
      if (lanes[lane] == null) {
        Operation operation = new Operation(this, lane, start);
        lanes[lane] = operation;
        openOperations = openOperations + 1;
        return operation;
      }
    }
    return null;
  }

  synchronized void end(Operation operation) {
    heapClock = heapClock.join(operation.clock);
    lanes[operation.lane] = null;
    openOperations = openOperations - 1;
  }

  /** Judges a plain access. An atomic one must be followed by {@link #afterAtomic}. */
  void before(ThreadState thread, Target target, Access access, long address, int bytes) {
    int from = (int) (address - target.address);
    Operation operation = thread.judgedOperation();
    if (access.isPlain()) {
      if (operation != null) {
        judge(thread, operation, target, access, access.writes(), from, bytes, Long.MAX_VALUE);
      }
      return;
    }
    long began = operation == null ? 0 : target.shadow.recorded();
    thread.atomic = new Atomic(target, access, from, from + bytes, began);
    if (!isIdle() && (access == Access.WRITE_RELEASE || access == Access.UPDATE)) {
      if (operation != null) {
        operation.syncIfInHeapSync();
      }
      target.shadow.release(from, operation != null ? operation.clock : clockOutside(thread));
    }
  }

  /** Judges an atomic access, now that it is known what it acquired and whether it wrote. */
  void afterAtomic(ThreadState thread, boolean written) {
    Atomic atomic = thread.atomic;
    thread.atomic = null;
    if (atomic == null || isIdle()) {
      return;
    }
    Access access = atomic.access;
    Operation operation = thread.judgedOperation();
    if (access == Access.READ_ACQUIRE || access == Access.UPDATE) {
      VectorClock released = atomic.target.shadow.released(atomic.from);
      if (operation == null) {
        joinHeapClock(released);
      } else {
        operation.clock = operation.clock.join(released);
      }
    }
    if (operation != null) {
      int bytes = atomic.to - atomic.from;
      judge(thread, operation, atomic.target, access, written, atomic.from, bytes, atomic.began);
    }
  }

  /**
   * With no operation open, the heap clock knows all that any word has released, and each later
   * operation starts from that clock. So there is nothing to release or acquire.
   */
  private boolean isIdle() {
    return openOperations == 0;
  }

  private VectorClock clockOutside(ThreadState thread) {
    if (thread.operation != null) {
      thread.operation.syncWithHeap();
    }
    return joinHeapClock(VectorClock.ZERO);
  }

  private void judge(
      ThreadState thread,
      Operation operation,
      Target target,
      Access access,
      boolean writes,
      int from,
      int bytes,
      long began) {
    // A release was noted at the present time, so the access must be recorded at that time too.
    long time = operation.clock.at(operation.lane);
    operation.syncIfInHeapSync();
    if (access.isPlain()) {
      time = operation.clock.at(operation.lane);
    }
    Site site = deservesStack(thread, access) ? new Site() : operation.start.later();
    Touch touch = new Touch(access, writes, from, from + bytes, operation.lane, time, site);
    Touch rival = target.shadow.add(touch, operation.clock, began);
    operation.syncIfInHeapSync();
    if (access == Access.WRITE_RELEASE || access == Access.UPDATE) {
      operation.clock = operation.clock.tick(operation.lane);
    }
    if (rival != null) {
      throw race(target, touch, rival);
    }
  }

  /**
   * Taking a stack costs far more than the rest of the check. It is spent where a race is likely:
   * on the first few accesses of a thread that has company, and on its plain writes to shared
   * memory.
   */
  private boolean deservesStack(ThreadState thread, Access access) {
    boolean company = thread.atSwitchPoint != null || openOperations > 1;
    boolean risky = access.isPlain() && access.writes() && thread.accessIsShared;
    return thread.tracesSlots || (company && (risky || thread.spendStack()));
  }

  private static OwnershipException race(Target target, Touch touch, Touch rival) {
    return Breach.of(
        Kind.DATA_RACE,
        describe(touch)
            + ", unordered with another thread's "
            + verb(rival)
            + ", of "
            + target.name(),
        rival.site().describe("the other access: " + describe(rival))
            + "\n  "
            + advice(touch, rival)
            + target.history());
  }

  private static String describe(Touch touch) {
    Access access = touch.access();
    String bytes = access.isWord() ? "" : (touch.to() - touch.from()) + "-byte ";
    boolean opaque = access == Access.READ_OPAQUE || access == Access.WRITE_OPAQUE;
    String mode = access.isPlain() ? "plain " : opaque ? "opaque " : "atomic ";
    return mode + bytes + verb(touch) + " at offset " + touch.from();
  }

  private static String verb(Touch touch) {
    return touch.writes() ? "write" : "read";
  }

  private static String advice(Touch touch, Touch rival) {
    Touch write = rival.writes() ? rival : touch;
    return write.access().isPlain()
        ? "Fill a node before the release that publishes it, follow links with an acquire,"
            + " and replace bytes that others may be reading instead of overwriting them."
        : "Use getAcquire and setRelease on a word that others change, or getOpaque and"
            + " setOpaque if the race is meant.";
  }
}
