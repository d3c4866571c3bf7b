package dev.reclaim.structures.bst;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/**
 * Decides when to {@linkplain SemiSplay semi-splay} and when to {@linkplain LazySplay sweep}, and
 * does so a slice at a time. It sleeps while the tree is unused and no path is too long.
 */
final class SplayRestructurer implements Agent {
  /** The most nodes that one call visits or rotates. */
  private static final int SLICE = 256;

  /** A sweep costs a few searches an entry, so this many operations an entry pay for one. */
  private static final long OPERATIONS_PER_ENTRY = 8;

  private final NodePool nodes;
  private final SplaySignals signals;
  private final LongSupplier size;

  /** Guards the fields below. No thread waits for it, and no operation of the map looks at it. */
  private final AtomicBoolean working = new AtomicBoolean();

  private final SemiSplay semiSplay;
  private final LazySplay lazySplay;
  private boolean sweepWanted;
  private long operationsAtLastSweep;
  private int depthLimitAtLastSweep = SplaySignals.depthLimitFor(0);

  SplayRestructurer(
      NodePool nodes, long sentinel, SplayEditor editor, SplaySignals signals, LongSupplier size) {
    this.nodes = nodes;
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
    if (!working.compareAndSet(false, true)) {
      return 0;
    }
    try (Guard guard = enter()) {
      return work(guard) ? 1 : 0;
    } catch (PoolExhaustedException full) {
      // The map's own updates report this. The step is tried again at the next call.
      return 0;
    } finally {
      working.set(false);
    }
  }

  private Guard enter() {
    try {
      return nodes.enter();
    } catch (IllegalStateException closed) {
      throw new AgentTerminationException(closed.getMessage(), closed, true);
    }
  }

  private boolean work(Guard guard) {
    long entries = size.getAsLong();
    int depthLimit = signals.updateDepthLimit(entries);
    if (semiSplay.isActive()) {
      semiSplay.advance(guard, SLICE);
      return true;
    }
    if (!lazySplay.isActive() && isSweepDue(entries, depthLimit)) {
      sweepWanted = false;
      operationsAtLastSweep = signals.operations();
      depthLimitAtLastSweep = depthLimit;
      lazySplay.start();
    }
    boolean sweeping = lazySplay.isActive();
    lazySplay.advance(guard, SLICE, entries);
    if (!semiSplay.isActive() && signals.hasDeepKey()) {
      semiSplay.start(signals.takeDeepKey());
      // The pass pushes other nodes down, and more keys may have been too deep than this one.
      sweepWanted = true;
    }
    return sweeping || semiSplay.isActive();
  }

  private boolean isSweepDue(long entries, int depthLimit) {
    return sweepWanted
        || lazySplay.mustRepeat()
        || depthLimit != depthLimitAtLastSweep
        || signals.operations() - operationsAtLastSweep > OPERATIONS_PER_ENTRY * entries;
  }
}
