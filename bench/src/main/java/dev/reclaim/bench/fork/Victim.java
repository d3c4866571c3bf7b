package dev.reclaim.bench.fork;

import dev.reclaim.Guard;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.bench.peer.Parkable;
import dev.reclaim.bench.workload.CellFailure;
import dev.reclaim.bench.workload.Worker;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.State;

/**
 * An extra thread of a stall study, which parks inside a call that the structure makes on its
 * guard. A read parks half way through its search, judged by the length of the one before. An
 * update parks once it has allocated or retired a node, or half way if updates seldom do that. A
 * slow reader does not park: it traverses the structure, and pauses at each such call.
 */
final class Victim extends Thread {
  private static final Set<String> WRITES = Set.of("allocate", "allocateFromReserve", "retire");
  private static final Set<String> READS = Set.of("protect", "hold");

  private static final int TRIES_FOR_A_WRITE = 32;
  private static final int TRIES = 100_000;
  private static final long REHEARSAL_PAUSE_NANOS = 500_000;

  private final Trial trial;
  private final boolean update;
  private final int index;
  private final int stalls;
  private final boolean scans;
  private final long scanPauseNanos;
  private final Semaphore cue = new Semaphore(0);
  private final Semaphore resumed = new Semaphore(0);

  // The stalls that the thread was asked for, has begun, and has parked in.
  private int cued;
  private volatile int begun;
  private volatile int parked;

  private volatile boolean rehearsing = true;
  private volatile boolean anchored;

  private boolean armed;
  private boolean slow;
  private long steps;
  private long parkAtStep;

  Victim(Trial trial, Protocol.Stalls protocol, int number) {
    super("stalled-" + number);
    index = trial.workload.threads() + number;
    scans = protocol.park() == Protocol.Park.SCAN;
    scanPauseNanos = protocol.scanPause().toNanos();
    setDaemon(true);
    this.trial = trial;
    update = protocol.park() == Protocol.Park.UPDATE;
    stalls = protocol.repeat() + (protocol.rehearses() ? 1 : 0);
  }

  /** Ends the operations that show the JIT a wrapped guard before anything is measured. */
  void endRehearsal() {
    rehearsing = false;
  }

  /**
   * Has the thread start an operation, and returns when it is parked in it. In a peer it may
   * instead be waiting for a lock that another stalled thread holds.
   */
  void stall() {
    cued++;
    cue.release();
    while (parked < cued && !(trial.isOnHeap() && begun == cued && getState() != State.RUNNABLE)) {
      LockSupport.parkNanos(REHEARSAL_PAUSE_NANOS);
    }
  }

  /** Lets the thread finish its operation. After the last stall it ends. */
  void wake() {
    resumed.release();
  }

  /** Tells whether the structure dropped anchors for a scheme that uses them. */
  boolean wasAnchored() {
    return anchored;
  }

  @Override
  public void run() {
    Worker worker = trial.subject().newWorker(index);
    do {
      operate(worker);
      LockSupport.parkNanos(REHEARSAL_PAUSE_NANOS);
    } while (rehearsing);
    for (int stall = 1; stall <= stalls; stall++) {
      cue.acquireUninterruptibly();
      begun = stall;
      if (scans) {
        scanSlowly(worker);
      } else {
        operateUntilParked(worker);
      }
    }
  }

  private void operateUntilParked(Worker worker) {
    armed = true;
    for (int tries = 0; armed; tries++) {
      if (tries == TRIES) {
        throw new CellFailure("Cannot park a thread in this structure: it uses no guard");
      }
      parkAtStep = update && tries < TRIES_FOR_A_WRITE ? Long.MAX_VALUE : (steps + 1) / 2;
      if (trial.subject().structure() instanceof Parkable peer) {
        parkIn(peer);
      } else {
        operate(worker);
      }
    }
  }

  private void scanSlowly(Worker worker) {
    slow = true;
    parked = begun;
    Runnable afterEach =
        () -> {
          if (trial.isOnHeap()) {
            dawdle(); // A peer has no guard to pause in.
          }
          if (!slow) {
            throw new CancellationException();
          }
        };
    while (slow) {
      try {
        if (trial.subject().structure() instanceof Parkable peer) {
          peer.readAround(afterEach);
        } else {
          worker.traverse(afterEach);
        }
      } catch (CancellationException expected) {
        // The stall is over, and the rest of the traversal would only take time from the others.
      }
      dawdle();
    }
  }

  /** Waits for one pause of a slow reader, or less if the stall ends meanwhile. */
  private void dawdle() {
    try {
      slow = slow && !resumed.tryAcquire(scanPauseNanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      throw new IllegalStateException("Nothing interrupts this thread", e);
    }
  }

  /** Wraps a guard in a proxy, which forwards every method that {@link Guard} has. */
  Guard watch(Guard guard) {
    return (Guard)
        Proxy.newProxyInstance(
            Guard.class.getClassLoader(),
            new Class<?>[] {Guard.class},
            (proxy, method, arguments) -> forward(guard, method, arguments));
  }

  private @Nullable Object forward(Guard guard, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Object result;
    try {
      result = method.invoke(guard, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
    String name = method.getName();
    if (name.equals("dropAnchor") && guard.anchorDistance() > 0) {
      anchored = true;
    }
    if (READS.contains(name) || WRITES.contains(name)) {
      steps++;
      dawdle();
      if (armed && (steps >= parkAtStep || (update && WRITES.contains(name)))) {
        park();
      }
    }
    return result;
  }

  private void operate(Worker worker) {
    steps = 0;
    try {
      if (update) {
        worker.updateOnce();
      } else {
        worker.readOnce();
      }
    } catch (PoolExhaustedException expected) {
      // The other threads report it. This operation had no effect.
    }
  }

  private void parkIn(Parkable peer) {
    Runnable parkAndLeave =
        () -> {
          park();
          throw new CancellationException();
        };
    try {
      if (update) {
        peer.updateAround(parkAndLeave);
      } else {
        peer.readAround(parkAndLeave);
      }
    } catch (CancellationException expected) {
      // The rest of the traversal would only take time from the other threads.
    }
  }

  private void park() {
    armed = false;
    parked = begun;
    resumed.acquireUninterruptibly();
  }
}
