package dev.reclaim.bench.result;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The time that a scheme adds to an operation, against the baseline that frees at once.
 *
 * <p>A get retires nothing, so all that it loses goes to protection. An operation of a mix with
 * updates is taken to pay as much for its own search, and the rest is reclamation: retiring,
 * scanning, and reusing nodes later than the baseline, when they may have left the cache.
 *
 * @param protection null if the run has no matching cell of gets alone
 * @param reclamation null then too, or if the mix has no updates
 */
public record Cost(Nanos total, @Nullable Nanos protection, @Nullable Nanos reclamation) {
  /** A time, with how far its interval reaches to either side; that is infinite if it has none. */
  public record Nanos(double value, double margin) {}

  /** Returns a result's cost, if it is a scheme's and its section has the baseline. */
  public static Optional<Cost> of(Result result, Section section) {
    return extraTime(result, section)
        .map(
            total -> {
              Nanos gets =
                  result.cell().onlyReads()
                      ? total
                      : extraTimeOfGets(result.cell(), section.run()).orElse(null);
              Nanos rest =
                  gets == null || result.cell().onlyReads()
                      ? null
                      : new Nanos(total.value - gets.value, Math.hypot(total.margin, gets.margin));
              return new Cost(total, gets, rest);
            });
  }

  private static Optional<Nanos> extraTimeOfGets(Cell cell, List<Result> run) {
    List<Result> gets =
        run.stream()
            .filter(
                other ->
                    other.figures() instanceof Comparison
                        && "0:0:100".equals(other.cell().mix())
                        && other.cell().sharesKeysWith(cell))
            .toList();
    return gets.stream()
        .filter(
            other ->
                other.cell().structure().equals(cell.structure())
                    && other.cell().scheme().equals(cell.scheme())
                    && other.cell().threads() == cell.threads())
        .findFirst()
        .flatMap(same -> extraTime(same, new Section(gets, run)));
  }

  private static Optional<Nanos> extraTime(Result result, Section section) {
    if (!result.cell().reclaims() || section.isStall()) {
      return Optional.empty();
    }
    return section
        .under(Cell.IMMEDIATE, result)
        .map(
            baseline ->
                new Nanos(
                    nanos(result) - nanos(baseline),
                    nanos(result) * Ratio.of(result.figures(), baseline.figures()).margin()))
        .filter(extra -> Double.isFinite(extra.value));
  }

  private static double nanos(Result result) {
    return result.cell().threads() * 1e9 / result.figures().opsPerSecond();
  }
}
