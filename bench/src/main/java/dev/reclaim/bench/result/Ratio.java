package dev.reclaim.bench.result;

import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * One cell's throughput over another's, with a confidence interval.
 *
 * <p>The JVMs of one set took turns, so each set gives one sample of the ratio, which differs from
 * the next by all that differs between JVMs. The interval is Student's, on their logarithms.
 *
 * @param margin the interval is from {@code value / (1 + margin)} to {@code value * (1 + margin)};
 *     infinite if there are too few sets to tell
 */
public record Ratio(double value, double margin) {
  /** The share of runs in which an interval holds the true ratio. */
  public static final double CONFIDENCE = 0.95;

  /** Compares a cell with a reference. */
  public static Ratio of(Figures cell, Figures reference) {
    double value = cell.opsPerSecond() / reference.opsPerSecond();
    List<Double> ours = forks(cell);
    List<Double> theirs = forks(reference);
    if (ours.size() < 2 || ours.size() != theirs.size()) {
      return new Ratio(value, Double.POSITIVE_INFINITY);
    }
    SummaryStatistics logs = new SummaryStatistics();
    for (int set = 0; set < ours.size(); set++) {
      logs.addValue(Math.log(ours.get(set) / theirs.get(set)));
    }
    double t =
        new TDistribution(null, ours.size() - 1.0)
            .inverseCumulativeProbability((1 + CONFIDENCE) / 2);
    double margin = Math.expm1(t * logs.getStandardDeviation() / Math.sqrt(ours.size()));
    return new Ratio(value, Double.isNaN(margin) ? Double.POSITIVE_INFINITY : margin);
  }

  /** Returns the lower end of the interval. */
  public double low() {
    return value / (1 + margin);
  }

  /** Returns the upper end of the interval. */
  public double high() {
    return value * (1 + margin);
  }

  /** Tells whether there were enough sets for an interval. */
  public boolean hasInterval() {
    return Double.isFinite(value) && Double.isFinite(margin);
  }

  /** Tells whether the interval leaves out 1, so that the two cells can be told apart. */
  public boolean isDifferent() {
    return hasInterval() && (low() > 1 || high() < 1);
  }

  private static List<Double> forks(Figures figures) {
    return figures instanceof Comparison comparison && comparison.spread() != null
        ? comparison.spread().forks()
        : List.of();
  }
}
