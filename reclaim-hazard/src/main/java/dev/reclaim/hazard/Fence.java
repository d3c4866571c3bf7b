package dev.reclaim.hazard;

import dev.reclaim.internal.os.Membarrier;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * Orders a reader's store to a slot before its next load, and a scan's unlinks before its loads of
 * the slots. If the reader's store comes first, the scan sees it and keeps the node. If the scan
 * comes first, the node is already unlinked and the reader's re-read finds that out.
 *
 * <p>A <i>full</i> fence costs both sides an instruction. With an <i>asymmetric</i> fence readers
 * pay nothing, and a scan makes a system call that has every running thread execute a full fence.
 * The reader's store and load need only stay in program order, which opaque and stronger accesses
 * do: that fence then falls before the store, between the two or after the load, and each case is
 * one of the two above.
 *
 * <p>A small or nearly full pool is scanned every few operations, and a system call for each scan
 * would cost more than the readers save. So an asymmetric fence can turn into a full one for a
 * while. A reader looks at the mode after its store, which makes both changes safe:
 *
 * <ul>
 *   <li>A scan sets {@code REQUESTED}, makes the system call once more and then sets {@code FULL}.
 *       A reader that still saw {@code ASYMMETRIC} had made its store before that call.
 *   <li>A reader sets {@code ASYMMETRIC} again. A scan that still saw {@code FULL} had made its
 *       unlinks before that, so any reader that sees the new mode sees them too.
 * </ul>
 */
final class Fence {
  private static final AtomicLongFieldUpdater<Fence> STATE =
      AtomicLongFieldUpdater.newUpdater(Fence.class, "state");

  // The modes, in the low bits of the state. The other bits count the changes, against ABA.
  private static final int ASYMMETRIC = 0;
  private static final int REQUESTED = 1;
  private static final int FULL = 2;
  private static final int ALWAYS_FULL = 3;
  private static final int MODE = 3;

  /** Calls that are farther apart than this take only a few percent of the time. */
  private static final long CLOSE_NANOS = 100_000;

  @SuppressWarnings("unused") // Every reader loads the state, so it has a cache line to itself.
  private long p1, p2, p3, p4, p5, p6;

  private volatile long state;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  /** When the last system call returned. Only a hint, so its races are benign. */
  private long lastCall = System.nanoTime() - CLOSE_NANOS;

  private Fence(int mode) {
    state = mode;
  }

  static Fence full() {
    return new Fence(ALWAYS_FULL);
  }

  static Fence cheapest() {
    return new Fence(Membarrier.AVAILABLE ? ASYMMETRIC : ALWAYS_FULL);
  }

  boolean canBeAsymmetric() {
    return state != ALWAYS_FULL;
  }

  /** The reader's side. Returns true if it paid for a fence that {@link #relax} would spare it. */
  boolean afterPublishing() {
    long mode = state & MODE;
    if (mode == ASYMMETRIC) {
      return false;
    }
    VarHandle.fullFence();
    return mode == FULL;
  }

  /** Tells a scan whether readers fence for themselves, so that it needs no system call. */
  boolean isFull() {
    return (state & MODE) >= FULL;
  }

  /**
   * Makes the system call. Returns false if it was refused, and so the slots cannot be trusted.
   *
   * @param shortScan whether the scan has too few nodes to repay the call. If it also follows
   *     closely on another, readers fence from now on
   */
  boolean fenceReaders(boolean shortScan) {
    if (shortScan && System.nanoTime() - lastCall < CLOSE_NANOS) {
      change(state, ASYMMETRIC, REQUESTED);
    }
    long beforeCall = state;
    if (!Membarrier.fenceAllThreads()) {
      return false;
    }
    change(beforeCall, REQUESTED, FULL);
    lastCall = System.nanoTime();
    return true;
  }

  /** Lets readers stop fencing, until a scan asks them again. */
  void relax() {
    change(state, FULL, ASYMMETRIC);
  }

  private void change(long seen, int from, int to) {
    if ((seen & MODE) == from) {
      STATE.compareAndSet(this, seen, (seen | MODE) + 1 + to);
    }
  }
}
