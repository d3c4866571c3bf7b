package dev.reclaim.structures;

import dev.reclaim.collection.OrderedLongMap;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.AgentTerminationException;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.CompositeAgent;

/**
 * An ordered map that moves its busiest keys to where they are found soonest. Operations only count
 * accesses, and an {@link Agent} does the moving. They stay correct and lock-free if the agent
 * stalls or never runs, but then nothing adapts, and sorted input makes them slow.
 */
public interface SelfAdjustingMap extends OrderedLongMap {
  /**
   * Returns the map's one restructuring agent, for a thread or duty cycle of your own.
   *
   * <p>A call to {@link Agent#doWork} does a slice of the work and holds no guard afterwards. It
   * returns 0 if there is nothing to do, if the map has no spare nodes for now, or if another
   * thread is inside it. Once the map or its reclaimer is closed, it throws an {@linkplain
   * AgentTerminationException#isExpected expected} {@link AgentTerminationException}.
   *
   * @throws IllegalStateException if the map is closed
   */
  Agent restructurer();

  /**
   * Returns the {@linkplain #restructurer agent} in a form that can share a thread with others, as
   * in a {@link CompositeAgent}. Once the map is closed it reports no work instead of throwing,
   * because the exception would stop the other agents too.
   *
   * @throws IllegalStateException if the map is closed
   */
  default Agent sharedRestructurer() {
    return new SharedRestructurer(restructurer());
  }

  /**
   * Runs the {@linkplain #restructurer agent} on a new daemon thread, which ends by itself when the
   * map is closed. A failure goes to that thread's uncaught exception handler.
   *
   * @return the runner, which need be closed only to stop restructuring sooner
   * @throws IllegalStateException if the map is closed
   */
  default AgentRunner startRestructuring() {
    long longestPark = TimeUnit.MILLISECONDS.toNanos(1);
    AgentRunner runner =
        new AgentRunner(
            new BackoffIdleStrategy(0, 0, longestPark / 64, longestPark),
            SelfAdjustingMap::report,
            null,
            restructurer());
    AgentRunner.startOnThread(runner, SelfAdjustingMap::newDaemon);
    return runner;
  }

  private static Thread newDaemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }

  private static void report(Throwable failure) {
    Thread thread = Thread.currentThread();
    thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
  }
}
