package dev.reclaim.testkit.internal;

import dev.reclaim.internal.Access;
import dev.reclaim.internal.Monitor;
import dev.reclaim.testkit.internal.agent.Agent;
import org.jspecify.annotations.Nullable;

/** The methods that code calls once the {@link Agent} has rewritten it. */
public final class Hooks {
  private Hooks() {}

  /** Starts the agent, or else warns. Tells whether it runs. */
  static boolean install(boolean watchesSync) {
    String obstacle = "the test kit is on the module path";
    if (!Hooks.class.getModule().isNamed()) {
      try {
        Agent.install(Hooks.class, watchesSync);
        return true;
      } catch (IllegalStateException | LinkageError e) {
        obstacle = e.toString();
      }
    }
    System.getLogger(Hooks.class.getName())
        .log(
            System.Logger.Level.WARNING,
            "Checked mode cannot attach its agent, so it will report neither data races nor"
                + " accesses through buffers: "
                + obstacle);
    return false;
  }

  /** An Agrona buffer is about to touch an array, or off-heap memory if {@code base} is null. */
  public static void beforeBufferAccess(@Nullable Object base, long at, long bytes, String kind) {
    Access access = Access.valueOf(kind);
    boolean inPool = base == null && CheckedMonitor.get().checkBuffer(access, at, (int) bytes);
    if (!inPool && !access.isPlain()) {
      beginHeapSync();
    }
  }

  /** The atomic access that {@link #beforeBufferAccess} announced is over. */
  public static void afterAtomicBufferAccess(boolean written) {
    ThreadState thread = ThreadState.current();
    if (thread.atomic == null) {
      endHeapSync();
    } else if (Monitor.MONITOR instanceof CheckedMonitor monitor) {
      monitor.races.afterAtomic(thread, written);
    }
  }

  /** The thread is about to run code that may synchronize with others on the Java heap. */
  public static void beginHeapSync() {
    Operation operation = ThreadState.current().operationOutsideScheme();
    if (operation != null) {
      operation.beginHeapSync();
    }
  }

  /** That code has returned. */
  public static void endHeapSync() {
    Operation operation = ThreadState.current().operationOutsideScheme();
    if (operation != null) {
      operation.endHeapSync();
    }
  }
}
