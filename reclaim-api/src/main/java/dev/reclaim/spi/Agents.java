package dev.reclaim.spi;

import dev.reclaim.internal.Uncaught;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Knows whether a reclaimer has an agent running, and passes actions to it. Thread-safe. */
final class Agents implements Executor {
  final AtomicInteger running = new AtomicInteger();

  /** Made with the first agent, so that a program without one never loads the queue's library. */
  private final AtomicReference<@Nullable AgentQueue> queue = new AtomicReference<>();

  private volatile boolean closed;

  AgentQueue queue() {
    if (queue.get() == null) {
      queue.compareAndSet(null, new AgentQueue());
    }
    return Objects.requireNonNull(queue.get());
  }

  @Nullable AgentQueue queueIfRunning() {
    return running.get() > 0 && !closed ? queue.get() : null;
  }

  @Override
  public void execute(Runnable action) {
    Objects.requireNonNull(action, "action");
    AgentQueue open = queueIfRunning();
    if (open == null || !open.offer(action)) {
      Uncaught.run(action);
      return;
    }
    // Pairs with the writes that end an agent or the reclaimer, after which the queue is emptied.
    // If the offer comes first, that finds the action. If not, this thread sees the end.
    VarHandle.fullFence();
    if (queueIfRunning() == null) {
      runWaitingActions();
    }
  }

  void runWaitingActions() {
    AgentQueue made = queue.get();
    if (made != null) {
      made.runActions();
    }
  }

  /** Runs what is waiting, and makes later actions run on the threads that bring them. */
  void close() {
    closed = true;
    runWaitingActions();
  }
}
