package dev.reclaim.spi;

import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/** Collects in place of the threads that retire, by borrowing their guards between operations. */
final class ReclaimAgent implements Agent {
  private final AbstractReclaimer<?> reclaimer;
  private boolean running;

  ReclaimAgent(AbstractReclaimer<?> reclaimer) {
    this.reclaimer = reclaimer;
  }

  @Override
  public String roleName() {
    return "reclaim-" + reclaimer.name();
  }

  @Override
  public void onStart() {
    if (!running) {
      running = true;
      reclaimer.runningAgents.incrementAndGet();
    }
  }

  @Override
  public int doWork() {
    if (reclaimer.pools.allClosed()) {
      throw new AgentTerminationException(reclaimer.closed().getMessage(), true);
    }
    Tally before = reclaimer.pools.tally();
    if (before.pending() <= 0) {
      return 0;
    }
    reclaimer.flush(null);
    Tally after = reclaimer.pools.tally();
    long reclaimed = (after.retired() - after.pending()) - (before.retired() - before.pending());
    return (int) Math.max(0, Math.min(Integer.MAX_VALUE, reclaimed));
  }

  @Override
  public void onClose() {
    if (running) {
      running = false;
      reclaimer.runningAgents.decrementAndGet();
    }
  }
}
