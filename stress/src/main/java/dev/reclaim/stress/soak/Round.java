package dev.reclaim.stress.soak;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.ReclaimerBuilder;
import dev.reclaim.Stats;
import dev.reclaim.testkit.Crowd;
import dev.reclaim.testkit.OwnershipException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** One structure from creation to close, under traffic of a random shape, and then an audit. */
final class Round {
  private static final int STEPS_PER_LOOK_AT_THE_CLOCK = 32;

  /** The structure is mostly filled for this long, and then mostly emptied for as long. */
  private static final long TIDE_NANOS = 20_000_000;

  private final String description;
  private final SplittableRandom seeds;
  private final Shape shape;
  private final Reclaimer reclaimer;
  private final Traffic traffic;
  private final Totals totals;
  private volatile boolean closing;

  Round(String scheme, Kind kind, long seed, Totals totals) {
    this.seeds = new SplittableRandom(seed);
    this.shape = Shape.draw(seeds);
    this.description = kind.name() + " under " + scheme + ", " + shape;
    ReclaimerBuilder builder = Reclaimer.builder(scheme);
    this.reclaimer = (shape.minimal() ? builder.minimal() : builder).build();
    this.traffic = kind.traffic().apply(reclaimer, shape);
    this.totals = totals;
  }

  void run(Duration length) {
    try (reclaimer) {
      List<SplittableRandom> randoms =
          Stream.generate(seeds::split).limit(shape.callers()).toList();
      Crowd.run(shape.callers(), caller -> call(caller, randoms.get(caller), length));
      Checks.that(reclaimer.stats().openGuards() == 0, "a guard is open: ", reclaimer.stats());
      if (!closing) {
        reclaimer.flush();
        Checks.that(
            !shape.exact() || reclaimer.stats().pending() == 0,
            "pending after a flush: ",
            reclaimer.stats());
        traffic.verify();
      }
      close();
      Stats stats = reclaimer.stats();
      Checks.that(!shape.exact() || stats.abandoned() == 0, "nodes have leaked: ", stats);
      Checks.that(stats.bytesMapped() == 0, "memory is kept after the close: ", stats);
      totals.freed.add(stats.freed());
      totals.rounds.increment();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(description, e);
    }
  }

  private void close() {
    try {
      traffic.close();
    } catch (OwnershipException breach) {
      if (shape.exact() || breach.kind() != OwnershipException.Kind.LEAK) {
        throw breach;
      }
    }
  }

  private void call(int caller, SplittableRandom random, Duration length) {
    if (caller == Shape.VICTIM && shape.sabotage() == Sabotage.NONE) {
      return;
    }
    long end = System.nanoTime() + length.toNanos();
    long now;
    do {
      now = System.nanoTime();
      int addsInEight = (now / TIDE_NANOS) % 2 == 0 ? 7 : 1;
      if (caller == shape.staller()) {
        Staller.stall(reclaimer, () -> steps(caller, 1, addsInEight, random), random);
        totals.stalls.increment();
        LockSupport.parkNanos(random.nextLong(4_000_000));
      } else {
        steps(caller, STEPS_PER_LOOK_AT_THE_CLOCK, addsInEight, random);
      }
    } while (now - end < 0 && !closing);
    if (shape.closesEarly()) {
      closing = true;
      traffic.close();
    }
  }

  private void steps(int caller, int count, int addsInEight, SplittableRandom random) {
    for (int done = 0; done < count; done++) {
      try {
        boolean adds = random.nextInt(8) < addsInEight;
        if (caller == Shape.VICTIM && done % 4 == 3) {
          traffic.stepAtRisk(adds, random, operation -> interrupts(operation, random));
        } else {
          traffic.step(caller, adds, random);
        }
      } catch (PoolExhaustedException e) {
        totals.exhaustions.increment();
      } catch (IllegalStateException e) {
        if (!closing || !String.valueOf(e.getMessage()).endsWith("is closed")) {
          throw e;
        }
        totals.operations.add(done);
        return;
      }
    }
    totals.operations.add(count);
  }

  private boolean interrupts(Runnable operation, SplittableRandom random) {
    boolean interrupted = shape.sabotage().interrupts(operation, random);
    totals.errors.add(interrupted ? 1 : 0);
    return interrupted;
  }
}
