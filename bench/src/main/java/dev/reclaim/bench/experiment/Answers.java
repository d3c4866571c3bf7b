package dev.reclaim.bench.experiment;

import dev.reclaim.bench.report.Units;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.result.Comparison;
import dev.reclaim.bench.result.Ratio;
import dev.reclaim.bench.result.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Ways to choose cells, and to put what they show into a few words. */
final class Answers {
  private static final String NOT_MEASURED = "not measured";

  private Answers() {}

  static Predicate<Cell> structure(String name) {
    return cell -> cell.structure().equals(name);
  }

  static Predicate<Cell> reclaimer(String name) {
    return cell -> cell.reclaimer().equals(name);
  }

  static Predicate<Cell> mix(String shares) {
    return cell -> shares.equals(cell.mix());
  }

  static Predicate<Cell> oneThread() {
    return cell -> cell.threads() == 1;
  }

  /**
   * Gives the throughput of some cells over that of others with the same workload. If a cell has
   * several such others, the one of its own structure is taken.
   */
  static Function<List<Result>, String> ratio(Predicate<Cell> cells, Predicate<Cell> against) {
    return results -> {
      List<Ratio> ratios = new ArrayList<>();
      for (Result result : results.stream().filter(one -> cells.test(one.cell())).toList()) {
        Cell cell = result.cell();
        results.stream()
            .filter(
                other ->
                    against.test(other.cell())
                        && other.cell().threads() == cell.threads()
                        && other.cell().sharesWorkloadWith(cell))
            .max(Comparator.comparing(other -> other.cell().structure().equals(cell.structure())))
            .ifPresent(other -> ratios.add(Ratio.of(result.figures(), other.figures())));
      }
      return describe(ratios);
    };
  }

  /** Gives the average of a figure over the cells that have it. */
  static Function<List<Result>, String> mean(
      Predicate<Cell> cells, Function<Comparison, @Nullable Double> figure) {
    return results ->
        results.stream()
            .filter(result -> cells.test(result.cell()))
            .map(result -> figure.apply((Comparison) result.figures()))
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .average()
            .stream()
            .mapToObj(mean -> Units.decimal(mean, mean < 10 ? 3 : 1))
            .findFirst()
            .orElse(NOT_MEASURED);
  }

  /** Divides two figures, of which a result may lack either. */
  static @Nullable Double quotient(@Nullable Double dividend, @Nullable Double divisor) {
    return dividend == null || divisor == null ? null : dividend / divisor;
  }

  private static String describe(List<Ratio> ratios) {
    if (ratios.isEmpty()) {
      return NOT_MEASURED;
    }
    if (ratios.size() == 1) {
      return Units.ratio(ratios.get(0));
    }
    DoubleSummaryStatistics values = ratios.stream().mapToDouble(Ratio::value).summaryStatistics();
    long close =
        ratios.stream().filter(ratio -> ratio.hasInterval() && !ratio.isDifferent()).count();
    return Units.decimal(values.getMin(), 2)
        + " to "
        + Units.decimal(values.getMax(), 2)
        + (close == 0 ? "" : "; " + close + " of " + ratios.size() + " too close to call");
  }
}
