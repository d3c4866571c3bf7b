package dev.reclaim.stress.soak;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.ReclaimerBuilder;
import dev.reclaim.Stats;
import dev.reclaim.testkit.Crowd;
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
      if (!closing) {
        reclaimer.flush();
        Checks.that(reclaimer.stats().pending() == 0, "pending after a flush: ", reclaimer.stats());
        traffic.verify();
      }
      traffic.close();
      Stats stats = reclaimer.stats();
      Checks.that(stats.abandoned() == 0 && stats.bytesMapped() == 0, "a leak: ", stats);
      totals.freed.add(stats.freed());
      totals.rounds.increment();
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(description, e);
    }
  }

  private void call(int caller, SplittableRandom random, Duration length) {
    long end = System.nanoTime() + length.toNanos();
    long now;
    do {
      now = System.nanoTime();
      int addsInEight = (now / TIDE_NANOS) % 2 == 0 ? 7 : 1;
      if (caller == shape.threads()) {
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
        traffic.step(caller, random.nextInt(8) < addsInEight, random);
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
}
