package dev.reclaim.spi;

import dev.reclaim.internal.Uncaught;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** A deferred action that is meant for an executor, and runs once even if the executor refuses. */
final class DeferredTask implements Runnable {
  private final Runnable action;
  private final Executor executor;

  /** An executor that throws may have queued or run the task all the same. */
  private final AtomicBoolean started = new AtomicBoolean();

  DeferredTask(Runnable action, Executor executor) {
    this.action = action;
    this.executor = executor;
  }

  void submit() {
    try {
      executor.execute(this);
    } catch (Throwable refusal) {
      Uncaught.report(refusal);
      run();
    }
  }

  @Override
  public void run() {
    if (!started.getAndSet(true)) {
      Uncaught.run(action);
    }
  }
}
