package dev.reclaim.scenarios;

import dev.reclaim.Guard;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Another thread, which borrows a guard and keeps it until it is told otherwise. */
final class Reader implements AutoCloseable {
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(work -> new Thread(work, "reader"));
  private final Guard guard;

  Reader(Supplier<Guard> enter) {
    guard = CompletableFuture.supplyAsync(enter, thread).join();
  }

  void run(Consumer<Guard> step) {
    CompletableFuture.runAsync(() -> step.accept(guard), thread).join();
  }

  /** Lets the thread end, with its guard open. */
  void die() {
    thread.shutdown();
  }

  @Override
  public void close() {
    if (!thread.isShutdown()) {
      run(Guard::close);
      thread.shutdown();
    }
  }
}
