package dev.reclaim.internal.closing;

import dev.reclaim.internal.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Pools that were closed together. Running it runs their teardown and releases their memory, which
 * takes no lock and no heap. The caller must guarantee that by then nobody can use them.
 */
public final class Closure implements Runnable {
  private final PoolRegistry registry;

  // Filled in by the registry.
  @Nullable Runnable teardown;
  @Nullable RegisteredPool first;
  boolean last;

  /** Creates a closure of no pools yet, so that closing them will need no heap. */
  public Closure(PoolRegistry registry) {
    this.registry = registry;
  }

  @Override
  public void run() {
    try {
      for (RegisteredPool pool = first; pool != null; pool = pool.nextInClosure) {
        pool.tearingDown = Thread.currentThread();
        if (Monitor.ON) {
          Monitor.MONITOR.tearingDown(pool);
        }
      }
      if (teardown != null) {
        teardown.run();
      }
    } finally {
      try {
        endTeardown();
      } finally {
        release();
      }
    }
  }

  private void endTeardown() {
    for (RegisteredPool pool = first; pool != null; pool = pool.nextInClosure) {
      pool.tearingDown = null;
      pool.allocator.runRemainingCallbacks();
    }
    for (RegisteredPool pool = first; Monitor.ON && pool != null; pool = pool.nextInClosure) {
      Monitor.MONITOR.releasing(pool, last);
    }
  }

  private void release() {
    while (first != null) {
      RegisteredPool pool = first;
      first = pool.nextInClosure;
      pool.nextInClosure = null;
      pool.allocator.release();
      registry.noteReleased(pool);
    }
    if (last) {
      registry.context.release();
    }
  }
}
