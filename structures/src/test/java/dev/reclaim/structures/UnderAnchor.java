package dev.reclaim.structures;

import dev.reclaim.Reclaimer;
import dev.reclaim.ReclaimerBuilder;
import dev.reclaim.anchor.AnchorScheme;
import dev.reclaim.collection.LongMap;
import dev.reclaim.testkit.MapConformance;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Subject;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/** A map under {@code anchor}, which counts the runs in which a recovery really happened. */
public final class UnderAnchor {
  private final ReclaimerBuilder settings = Reclaimer.builder(new AnchorScheme()).minimal();
  private final Function<Reclaimer, LongMap> maps;
  private final Kit kit = new Kit() {};
  private Reclaimer latest;
  private int runs;
  private int runsWithRecovery;
  private int runsWithCopies;
  private long mostRecoveries;

  /** Starts with every setting at its minimum. */
  public UnderAnchor(Function<Reclaimer, LongMap> maps) {
    this.maps = maps;
  }

  public UnderAnchor set(String setting, long value) {
    settings.set(setting, value);
    return this;
  }

  public Subject<LongMap> subject() {
    Subject<LongMap> kits = kit.judge();
    return new Subject<>(
        "anchor", this::newReclaimer, maps, kits.models(), kits.contents(), map -> countRun());
  }

  /** Returns one of the races that the kit's suite pauses at each step. */
  Race<LongMap> kitsStallRace(Random random, int round) {
    return kit.race(random, round);
  }

  private Reclaimer newReclaimer() {
    latest = settings.build();
    return latest;
  }

  private void countRun() {
    Map<String, Long> counters = latest.stats().counters();
    runs++;
    runsWithRecovery += Long.signum(counters.get("recoveries"));
    runsWithCopies += Long.signum(counters.get("copied-nodes"));
    mostRecoveries = Math.max(mostRecoveries, counters.get("recoveries"));
  }

  public int runs() {
    return runs;
  }

  public int runsWithRecovery() {
    return runsWithRecovery;
  }

  public int runsWithCopies() {
    return runsWithCopies;
  }

  public long mostRecoveries() {
    return mostRecoveries;
  }

  @Override
  public String toString() {
    return runs + " runs, " + runsWithRecovery + " recovered, " + runsWithCopies + " with copies";
  }

  /** Lends the kit's model and races. It is abstract so that its own tests do not run. */
  private abstract static class Kit extends MapConformance {
    @Override
    protected LongMap create(Reclaimer reclaimer, long capacity) {
      throw new UnsupportedOperationException();
    }

    Subject<LongMap> judge() {
      return subject(new AnchorScheme());
    }

    Race<LongMap> race(Random random, int round) {
      return stallRace(random, round);
    }
  }
}
