package dev.reclaim.testkit.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.OwnershipException.Kind;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which pairs of accesses race, and which kinds of synchronization order them. */
@Tag(SchemeSuite.CHECKED)
class RaceDetectorTest {
  private final Reclaimer reclaimer = Reclaimer.create("hazard");
  private final NodePool pool = reclaimer.pool("nodes", 8, 10).build();
  private final long data = pool.newRoot(1024);
  private final long flag = pool.newRoot(16);

  @AfterEach
  void closeReclaimer() {
    reclaimer.close();
  }

  /** Runs the steps in turn, each on a thread of its own, under guards that are all open. */
  private void overlap(Step... steps) {
    Stepper[] threads = new Stepper[steps.length];
    try {
      for (int i = 0; i < steps.length; i++) {
        threads[i] = new Stepper("thread " + i, new Guarded(steps[i]));
        threads[i].advance(2);
      }
      for (Stepper thread : threads) {
        thread.finish();
      }
    } finally {
      List.of(threads).forEach(Stepper::close);
    }
  }

  /** Not a Runnable: the agent assumes that a call through a JDK interface synchronizes. */
  private interface Step {
    void take();
  }

  private final class Guarded implements Runnable {
    private final Step step;

    Guarded(Step step) {
      this.step = step;
    }

    @Override
    public void run() {
      try (Guard guard = pool.enter()) {
        guard.hold(0, 0); // The second switch point. The first lies inside enter.
        step.take();
      }
    }
  }

  private String assertRaces(Step... steps) {
    Throwable cause = assertThrows(AssertionError.class, () -> overlap(steps)).getCause();
    assertEquals(Kind.DATA_RACE, assertInstanceOf(OwnershipException.class, cause).kind());
    return cause.getMessage();
  }

  private void write() {
    Memory.setPlain(data, 1);
  }

  private void read() {
    Memory.getPlain(data);
  }

  private void increment() {
    Memory.setPlain(data, Memory.getPlain(data) + 1);
  }

  @Test
  void reportsTheVerdictAndThenBothStacks() {
    List<String> lines = assertRaces(this::write, this::read).lines().toList();
    assertEquals(
        "DATA_RACE: plain read at offset 0, unordered with another thread's write,"
            + " of a root of pool 'nodes' (1024 bytes)",
        lines.get(0));
    assertTrue(lines.get(1).contains("RaceDetectorTest.read("), lines::toString);
    int other = lines.indexOf("  the other access: plain write at offset 0 by thread 'thread 0'");
    assertTrue(lines.get(other + 1).contains("RaceDetectorTest.write("), lines::toString);
  }

  @Test
  void aPlainAccessRacesWithAnyWriteInEitherOrder() {
    assertRaces(this::read, this::write);
    assertRaces(this::write, this::write);
    assertRaces(this::read, () -> Memory.getAndAdd(data, 1));
    assertRaces(() -> Memory.setVolatile(data, 1), this::read);
    assertRaces(() -> Memory.setOpaque(data, 1), this::read);
    assertRaces(this::write, () -> Memory.getVolatile(data));
    assertRaces(() -> Memory.getOpaque(data), this::write);
  }

  @Test
  void readsAndAtomicAccessesDoNotRace() {
    overlap(this::read, this::read, () -> assertFalse(Memory.compareAndSet(data, 7, 8)));
    overlap(() -> Memory.setOpaque(data, 5), () -> assertEquals(5, Memory.getOpaque(data)));
  }

  @Test
  void rangesRaceExactlyWhereTheyOverlap() {
    overlap(() -> Memory.setByte(data + 1, (byte) 1), () -> Memory.setInt(data + 2, 1));
    overlap(() -> Memory.hash(data + 8, 1016, 0), this::write);
    assertRaces(() -> Memory.setByte(data + 2, (byte) 1), () -> Memory.getInt(data + 2));
    assertRaces(() -> Memory.hash(data + 7, 1017, 0), this::write);
    assertRaces(() -> Memory.setRelease(data + 512, 1), () -> Memory.hash(data, 1024, 0));
    assertRaces(() -> Memory.copy(data + 100, data, 8), this::read);
    assertRaces(this::write, () -> Memory.equal(data + 100, data, 8));
  }

  private void writeAndRelease() {
    write();
    Memory.setRelease(flag, 1);
  }

  private void acquireAndRead() {
    Memory.getAcquire(flag);
    read();
  }

  @Test
  void aReleaseOrdersWhatPrecedesItForThoseWhoAcquireTheSameWord() {
    overlap(this::writeAndRelease, this::acquireAndRead);
    assertRaces(
        () -> {
          Memory.setRelease(flag, 1);
          write();
        },
        this::acquireAndRead);
    Step otherWord =
        () -> {
          Memory.getAcquire(flag + 8);
          read();
        };
    assertRaces(this::writeAndRelease, otherWord);
    overlap(
        this::writeAndRelease,
        () -> Memory.setRelease(flag + 8, Memory.getAcquire(flag)),
        otherWord);
  }

  @Test
  void aBuffersAtomicAccessesOrderToo() {
    UnsafeBuffer inPool = new UnsafeBuffer(flag, 8);
    for (UnsafeBuffer buffer : List.of(inPool, new UnsafeBuffer(new byte[8]))) {
      overlap(
          () -> {
            write();
            buffer.putIntRelease(0, 1);
          },
          () -> {
            buffer.getIntVolatile(0);
            read();
          });
    }
    overlap(
        this::writeAndRelease,
        () -> {
          inPool.getLongVolatile(0);
          read();
        });
  }

  private static class Base {
    volatile boolean ready;
  }

  private static final class Derived extends Base {}

  @Test
  void aVolatileFieldOrders() {
    Derived shared = new Derived();
    overlap(
        () -> {
          write();
          shared.ready = true;
        },
        () -> {
          if (shared.ready) {
            increment();
          }
        });
    assertEquals(2, Memory.getPlain(data));
  }

  @Test
  void aCounterThatOrdersNothingHidesNoRace() {
    LongAdder calls = new LongAdder();
    Step counted =
        () -> {
          calls.increment();
          increment();
          calls.increment();
        };
    assertRaces(counted, counted);
  }

  @Test
  void aLockDoesNotCoverAReaderThatSkipsIt() {
    assertRaces(this::incrementInMethod, this::read);
  }

  private synchronized void incrementInMethod() {
    increment();
  }

  @SuppressWarnings("serial")
  private static final class Segment extends ReentrantLock {}

  @Test
  void javasLocksOrderThreadsThatRunFreely() {
    Segment lock = new Segment();
    Map<Integer, Integer> map = new ConcurrentHashMap<>();
    List<Step> ways =
        List.of(
            this::incrementInMethod,
            () -> {
              synchronized (map) {
                increment();
              }
            },
            () -> {
              lock.lock();
              try {
                increment();
              } finally {
                lock.unlock();
              }
            },
            () ->
                map.compute(
                    1,
                    (key, value) -> {
                      increment();
                      return 1;
                    }));
    for (Step way : ways) {
      Memory.setPlain(data, 0);
      Crowd.run(
          4,
          thread -> {
            for (int i = 0; i < 200; i++) {
              new Guarded(way).run();
            }
          });
      assertEquals(800, Memory.getPlain(data));
      overlap(way, way);
    }
  }

  @Test
  void startsJoinsAndExecutorsOrder() {
    Runnable child = new Guarded(this::increment);
    List<Consumer<Runnable>> launchers =
        List.of(task -> CompletableFuture.runAsync(task).join(), RaceDetectorTest::startAndJoin);
    for (Consumer<Runnable> launcher : launchers) {
      overlap(
          () -> {
            write();
            launcher.accept(child);
            increment();
          });
      assertEquals(3, Memory.getPlain(data));
    }
  }

  private static void startAndJoin(Runnable task) {
    Thread thread = new Thread(task);
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void moreOpenGuardsThanLanesRaiseNoAlarm() {
    Step[] steps = new Step[300];
    for (int i = 0; i < steps.length; i++) {
      steps[i] =
          () -> {
            Memory.getAcquire(flag);
            increment();
            Memory.setRelease(flag, 1);
          };
    }
    overlap(steps);
    assertEquals(steps.length, Memory.getPlain(data));
  }
}
