package dev.reclaim.testkit;

import dev.reclaim.internal.Monitor.Step;
import dev.reclaim.testkit.internal.CheckedMonitor;
import dev.reclaim.testkit.internal.ThreadState;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A thread that runs only when told to, from one switch point to another. It needs checked mode.
 *
 * <p>A switch point comes before each access to a root or a published node, before {@code hold},
 * {@code allocate}, {@code retire} and a guard's {@code close}, and at a few steps inside the core.
 * The caller waits while the thread runs, so a test that uses steppers is deterministic.
 *
 * <pre>{@code
 * try (Stepper reader = new Stepper("reader", () -> map.containsKey(1))) {
 *   reader.advance(3); // Now paused at its third switch point.
 *   map.remove(1);
 *   reader.finish();
 * }
 * }</pre>
 *
 * <p>Advancing throws an {@link AssertionError} if the work threw, or if it cannot go on while the
 * other threads stand still. One thread controls a stepper.
 */
public final class Stepper implements AutoCloseable {
  /** How the verdict on a thread that waits for a paused one begins. */
  static final String NO_PROGRESS = "No progress";

  /** Work that passes this many switch points in one go is waiting for another thread. */
  private static final long SPIN_LIMIT = 2_000_000;

  private static final long POLL_MILLIS = 20;

  /** Processor time, or time asleep, between two switch points that counts as waiting. */
  private static final long STUCK_MILLIS = 2_000;

  private static final Set<Long> PAUSED_THREADS = ConcurrentHashMap.newKeySet();
  private static final ExecutorService THREADS = Executors.newCachedThreadPool(Stepper::daemon);

  private final String name;
  private final Runnable work;
  private final Semaphore go = new Semaphore(0);
  private final Semaphore stopped = new Semaphore(0);
  private volatile @Nullable Thread thread;
  private volatile long passed;
  private volatile boolean abandoned;
  private boolean started;
  private boolean stuck;

  // The semaphores order all accesses to these.
  private Predicate<@Nullable Step> pausesAt = step -> false;
  private long spinsAt;
  private boolean done;
  private @Nullable Throwable failure;

  /** Prepares the work, which starts with the first call that advances it. */
  public Stepper(String name, Runnable work) {
    CheckedMonitor.get();
    this.name = name;
    this.work = work;
  }

  /** Runs on to the n-th switch point from here; returns false if the work ended first. */
  public boolean advance(int switchPoints) {
    if (switchPoints < 1) {
      throw new IllegalArgumentException("Cannot advance by " + switchPoints + " switch points");
    }
    long until = passed + switchPoints;
    return run(step -> passed == until);
  }

  /** Runs on to a step inside the core; returns false if the work ended first. */
  boolean advanceTo(Step step) {
    return run(reached -> reached == step);
  }

  /** Runs on to a switch point at which the condition, tested on the stepper's thread, holds. */
  boolean advanceUntil(BooleanSupplier condition) {
    return run(step -> condition.getAsBoolean());
  }

  /** Runs the work to its end. */
  public void finish() {
    run(step -> false);
  }

  private boolean run(Predicate<@Nullable Step> until) {
    if (done) {
      return false;
    }
    pausesAt = until;
    spinsAt = passed + SPIN_LIMIT;
    if (started) {
      go.release();
    } else {
      started = true;
      THREADS.execute(this::runWork);
    }
    awaitStop();
    if (failure != null) {
      throw new AssertionError(name + " failed: " + failure, failure);
    }
    return !done;
  }

  private void runWork() {
    Thread current = Thread.currentThread();
    current.setName(name);
    thread = current;
    ThreadState.reset().atSwitchPoint = this::atSwitchPoint;
    try {
      work.run();
    } catch (Throwable thrown) {
      failure = thrown;
    } finally {
      done = true;
      stopped.release();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // It has one writer.
  private void atSwitchPoint(@Nullable Step step) {
    if (++passed == spinsAt) {
      throw new AssertionError(noProgress("spins"));
    }
    if (!abandoned && pausesAt.test(step)) {
      long id = idOf(Thread.currentThread());
      PAUSED_THREADS.add(id);
      stopped.release();
      go.acquireUninterruptibly();
      PAUSED_THREADS.remove(id);
    }
  }

  /**
   * Waits until the thread pauses or ends, and fails if it is stuck. That is judged by the thread's
   * state and its processor time, not by the clock, so a busy machine raises no false alarm.
   */
  private void awaitStop() {
    long seen = -1;
    long cpuBefore = 0;
    long asleepMillis = 0;
    while (!tryAwaitStop(POLL_MILLIS)) {
      Thread running = thread;
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      ThreadInfo info = running == null ? null : threads.getThreadInfo(idOf(running));
      if (running == null || info == null) {
        continue;
      }
      long cpu = TimeUnit.NANOSECONDS.toMillis(threads.getThreadCpuTime(info.getThreadId()));
      if (passed != seen) {
        seen = passed;
        cpuBefore = cpu;
        asleepMillis = 0;
      }
      asleepMillis += info.getThreadState() == Thread.State.RUNNABLE ? 0 : POLL_MILLIS;
      if (PAUSED_THREADS.contains(info.getLockOwnerId())) {
        throw giveUp(running, "waits for a lock that '" + info.getLockOwnerName() + "' holds");
      }
      if (asleepMillis + cpu - cpuBefore > STUCK_MILLIS) {
        throw giveUp(running, "waits or spins outside node memory");
      }
    }
  }

  private boolean tryAwaitStop(long millis) {
    try {
      return stopped.tryAcquire(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted while " + name + " ran", e);
    }
  }

  private AssertionError giveUp(Thread running, String how) {
    stuck = true;
    AssertionError error = new AssertionError(noProgress(how));
    error.setStackTrace(running.getStackTrace());
    return error;
  }

  private String noProgress(String how) {
    return NO_PROGRESS + ": '" + name + "' " + how + " while the other threads are paused";
  }

  /** Lets unfinished work run on without pauses, and ignores how it ends. */
  @Override
  public void close() {
    if (started && !done && !abandoned) {
      abandoned = true;
      go.release();
      if (!stuck) {
        tryAwaitStop(STUCK_MILLIS);
      }
    }
  }

  @SuppressWarnings("deprecation") // Its replacement needs Java 19.
  private static long idOf(Thread thread) {
    return thread.getId();
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }
}
