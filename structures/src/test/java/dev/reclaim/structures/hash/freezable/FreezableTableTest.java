package dev.reclaim.structures.hash.freezable;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.MapConformance;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;

/** The kit's suite at the smallest sizes, where most buckets overflow and most calls resize. */
class FreezableTableTest extends MapConformance {
  @Override
  protected LongMap create(Reclaimer reclaimer, long capacity) {
    return new FreezableTable(reclaimer, capacity, TableShape.SMALLEST, new KeyHash(0));
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  /** Half the races start in a table that is too large, so that they meet shrinking too. */
  @Override
  protected List<Call<LongMap>> prefill(Random random) {
    if (random.nextBoolean()) {
      return super.prefill(random);
    }
    List<Call<LongMap>> calls = new ArrayList<>(puts(0, 10));
    calls.addAll(removals(random.nextInt(4), 10));
    return calls;
  }

  /** A call that migrates has hundreds of steps, so a quick run samples the kinds of call. */
  @Override
  protected int stallRounds() {
    return Effort.of(3, super.stallRounds());
  }

  @Override
  protected Race<LongMap> stallRace(Random random, int round) {
    return super.stallRace(random, random.nextInt(super.stallRounds()));
  }

  @EveryScheme
  @Tag(CHECKED)
  void resizesWhileAMigratingThreadIsPaused(Scheme scheme) {
    boolean paused = true;
    for (int step = 1; paused; step += 7) {
      try (Trial<LongMap> trial = new Trial<>(subject(scheme))) {
        FreezableTable map = (FreezableTable) trial.structure();
        trial.compare(puts(0, 7));
        assertEquals(8, map.bucketCount(), "buckets, just after the table has doubled");
        try (Stepper migrating = new Stepper("migrating", () -> map.remove(-1))) {
          paused = migrating.advance(step);
          trial.compare(puts(7, 20));
          assertEquals(32, map.bucketCount());
          trial.compare(removals(1, 20));
          assertTrue(map.bucketCount() <= 16, "the table did not shrink");
          trial.reclaimer().flush();
          migrating.finish();
        }
        trial.compareContents();
        trial.audit();
      }
    }
  }

  private static List<Call<LongMap>> puts(long from, long to) {
    return LongStream.range(from, to).mapToObj(MapCalls::put).toList();
  }

  private static List<Call<LongMap>> removals(long from, long to) {
    return LongStream.range(from, to).mapToObj(MapCalls::remove).toList();
  }
}
