package dev.reclaim.spi;

import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/**
 * Does in the background what threads would do between their operations. It flushes the guards that
 * are {@linkplain AgentQueue handed to it} and any other that is idle, runs actions, and gives
 * memory back. Nothing depends on it: threads collect for themselves when it falls behind.
 */
final class CollectingAgent implements Agent {
  private final AbstractReclaimer<?> reclaimer;
  private final Collector collector;
  private final AgentQueue queue;
  private final boolean endsItsRunner;
  private boolean running;

  CollectingAgent(AbstractReclaimer<?> reclaimer, boolean endsItsRunner) {
    this.reclaimer = reclaimer;
    this.endsItsRunner = endsItsRunner;
    collector = reclaimer.collector;
    queue = reclaimer.agents.queue();
  }

  @Override
  public String roleName() {
    return "reclaim-" + reclaimer.name();
  }

  @Override
  public void onStart() {
    if (!running) {
      running = true;
      reclaimer.agents.running.incrementAndGet();
    }
  }

  @Override
  public int doWork() {
    reclaimer.table.recoverFromDeadThreads();
    if (reclaimer.isClosed()) {
      if (endsItsRunner) {
        throw new AgentTerminationException(reclaimer.closed().getMessage(), true);
      }
      return 0;
    }
    return (int) Math.min(Integer.MAX_VALUE, queue.runActions() + collect() + trim());
  }

  private long collect() {
    AbstractGuard handed = queue.pollGuard();
    if (handed == null && reclaimer.table.backlog() <= 0) {
      return 0;
    }
    collector.tickTwice();
    long freed = 0;
    for (int i = 1; handed != null; handed = i++ < AgentQueue.GUARDS ? queue.pollGuard() : null) {
      freed += collector.flushIfIdle(handed);
    }
    return freed + collector.flushIdleGuards();
  }

  private long trim() {
    if (!reclaimer.pools.context.trimmer.isDue()) {
      return 0;
    }
    try (AbstractGuard guard = reclaimer.borrowUnlessClosed(Family.COMMON)) {
      return guard == null ? 0 : Long.signum(guard.chores.trimIfDue());
    }
  }

  @Override
  public void onClose() {
    if (running) {
      running = false;
      reclaimer.agents.running.decrementAndGet();
      queue.runActions();
      if (!reclaimer.isClosed()) {
        collect(); // The threshold has just fallen, and the bound with it.
      }
    }
  }
}
