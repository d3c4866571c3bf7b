package dev.reclaim.structures.bst.splay;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.LongSupplier;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/**
 * Decides when to {@linkplain SemiSplay semi-splay} and when to {@linkplain LazySplay sweep}, and
 * does so a slice at a time. It sleeps while the tree is unused and no path is too long.
 */
final class SplayRestructurer implements Agent {
  private static final AtomicIntegerFieldUpdater<SplayRestructurer> WORKERS =
      AtomicIntegerFieldUpdater.newUpdater(SplayRestructurer.class, "workers");

  private static final int LARGEST_SLICE = 256;

  /**
   * A slice that finds no room is tried again under a new guard, since its own guard may have been
   * what kept the garbage from being freed.
   */
  private static final int ATTEMPTS = 2;

  /** The most nodes that one call visits or rotates. The rotations' pool lasts several calls. */
  private final int slice;

  private final NodePool rotations;
  private final SplaySignals signals;
  private final LongSupplier size;

  /**
   * 1 while a thread is in {@link #doWork}, which gives it the fields below. No thread waits for
   * it, and no operation of the map reads it.
   */
  @SuppressWarnings("UnusedVariable") // Read through WORKERS.
  private volatile int workers;

  private final SemiSplay semiSplay;
  private final LazySplay lazySplay;

  /** Sweeps and reported keys take turns, since either can keep the agent busy for ever. */
  private boolean sweepsTurn;

  private boolean sweepWanted;
  private long operationsAtLastSweep;
  private int depthLimitAtLastSweep = SplaySignals.depthLimitFor(0);

  SplayRestructurer(
      NodePool rotations,
      long sentinel,
      SplayEditor editor,
      SplaySignals signals,
      LongSupplier size) {
    this.rotations = rotations;
    slice = (int) Math.min(LARGEST_SLICE, rotations.capacity() / 4);
    this.signals = signals;
    this.size = size;
    semiSplay = new SemiSplay(editor, sentinel);
    lazySplay = new LazySplay(editor, semiSplay, sentinel);
  }

  @Override
  public String roleName() {
    return "splay-bst restructurer";
  }

  @Override
  public int doWork() {
    if (!WORKERS.compareAndSet(this, 0, 1)) {
      return 0;
    }
    try {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        try (Guard guard = enter()) {
          return work(guard) ? 1 : 0;
        } catch (PoolExhaustedException | OutOfMemoryError ignored) {
          // The map or the heap is full, or a guard holds back earlier rotations. The rotation in
          // hand has not been made.
        }
      }
      return 0;
    } finally {
      workers =
          0; // An assignment, because a call could overflow the stack and stop the agent for good.
    }
  }

  private Guard enter() {
    try {
      return rotations.enter();
    } catch (IllegalStateException closed) {
      throw new AgentTerminationException(closed.getMessage(), closed, true);
    }
  }

  private boolean work(Guard guard) {
    long entries = size.getAsLong();
    int depthLimit = signals.updateDepthLimit(entries);
    if (!semiSplay.isActive() && !sweepsTurn && signals.hasDeepKey()) {
      semiSplay.start(signals.takeDeepKey());
      sweepsTurn = true;
      // The pass pushes other nodes down, and more keys may have been too deep than this one.
      sweepWanted = true;
    }
    if (semiSplay.isActive()) {
      semiSplay.advance(guard, slice);
      return true;
    }
    sweepsTurn = false;
    if (!lazySplay.isActive() && isSweepDue(entries, depthLimit)) {
      sweepWanted = false;
      operationsAtLastSweep = signals.operations();
      depthLimitAtLastSweep = depthLimit;
      lazySplay.start();
    }
    boolean sweeping = lazySplay.isActive();
    lazySplay.advance(guard, slice, entries);
    return sweeping;
  }

  private boolean isSweepDue(long entries, int depthLimit) {
    return sweepWanted
        || lazySplay.mustRepeat()
        || depthLimit != depthLimitAtLastSweep
        || signals.operations() - operationsAtLastSweep > lazySplay.interval() * entries;
  }
}
