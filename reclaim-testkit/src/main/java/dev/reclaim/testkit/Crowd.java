package dev.reclaim.testkit;

import dev.reclaim.testkit.internal.ThreadState;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntConsumer;

/** Runs many threads at once, freely scheduled. */
public final class Crowd {
  private static final int SWITCH_POINTS_PER_YIELD = 32;

  private Crowd() {}

  /**
   * Starts the threads together, gives each its number, and waits for them all. In checked mode
   * they yield at random switch points, so that operations overlap even on few cores.
   *
   * @throws AssertionError if a thread threw, with the first exception as its cause
   */
  public static void run(int threads, IntConsumer work) {
    Phaser start = new Phaser(threads);
    Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    List<Thread> crowd = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int number = i;
      Runnable body =
          () -> {
            ThreadState.current().atSwitchPoint = step -> sometimesYield();
            start.arriveAndAwaitAdvance();
            work.accept(number);
          };
      Thread thread = new Thread(body, "crowd-" + number);
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler((failed, failure) -> failures.add(failure));
      thread.start();
      crowd.add(thread);
    }
    crowd.forEach(thread -> join(thread, failures));
    Throwable first = failures.peek();
    if (first != null) {
      String count = failures.size() + " of " + threads + " threads failed";
      throw new AssertionError(count + ", the first with " + first, first);
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Disturbing the scheduler is the point.
  private static void sometimesYield() {
    if (ThreadLocalRandom.current().nextInt(SWITCH_POINTS_PER_YIELD) == 0) {
      Thread.yield();
    }
  }

  /** Stops waiting as soon as any thread has failed, since the others may wait for it for ever. */
  private static void join(Thread thread, Queue<Throwable> failures) {
    try {
      do {
        thread.join(100);
      } while (thread.isAlive() && failures.isEmpty());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      AssertionError hang = new AssertionError(thread.getName() + " did not finish", e);
      hang.setStackTrace(thread.getStackTrace());
      throw hang;
    }
  }
}
