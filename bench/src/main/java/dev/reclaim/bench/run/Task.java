package dev.reclaim.bench.run;

import dev.reclaim.bench.catalog.HeavyPeer;
import dev.reclaim.bench.fork.Job;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.workload.Workload;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A cell to measure.
 *
 * @param variants its job, or several of which the fastest is reported
 * @param tuning for a peer, how it is set up
 */
public record Task(Cell cell, List<Job> variants, @Nullable String tuning) {
  boolean isPeer() {
    return cell.reclaimer().equals(Cell.GC);
  }

  Optional<HeavyPeer> heavyPeer() {
    return variants.get(0).structure().heavyPeer();
  }

  Protocol protocol() {
    return variants.get(0).protocol();
  }

  Workload workload() {
    return variants.get(0).workload();
  }
}
