package dev.reclaim.bench.fork;

import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Lets JMH through one iteration at a time. It poses as a profiler, because JMH calls those between
 * iterations, when its own threads are idle.
 */
public final class Turnstile implements InternalProfiler {
  @Override
  public String getDescription() {
    return "Waits for this JVM's turn";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    SteadyLoad.current().awaitTurn();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    // An iteration that threw has no score, and JMH is about to report why.
    if (!result.getRawPrimaryResults().isEmpty()) {
      SteadyLoad.current().scored(result.getPrimaryResult().getScore());
    }
    return List.of();
  }
}
