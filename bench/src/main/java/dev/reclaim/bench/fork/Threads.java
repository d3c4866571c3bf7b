package dev.reclaim.bench.fork;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Starts a fork's threads. Whatever one of them throws fails the cell, through {@link Fork}. */
final class Threads {
  interface Task {
    void run() throws Exception;
  }

  private Threads() {}

  static Thread start(String name, Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (Exception e) {
                throw new IllegalStateException(e);
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Starts this many workers, and gives each its index. */
  static List<Thread> startWorkers(int count, IntConsumer work) {
    return IntStream.range(0, count)
        .mapToObj(index -> start("worker-" + index, () -> work.accept(index)))
        .toList();
  }

  static void runWorkers(int count, IntConsumer work) throws InterruptedException {
    join(startWorkers(count, work));
  }

  static void join(List<? extends Thread> threads) throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
