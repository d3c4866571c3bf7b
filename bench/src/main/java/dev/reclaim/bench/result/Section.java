package dev.reclaim.bench.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The results of one run that share a workload, and so can be compared with each other.
 *
 * @param run all results of that run
 */
public record Section(List<Result> results, List<Result> run) {
  /** Something that cells are compared with: for each, the matching cell with as many threads. */
  public record Reference(String name, Function<Result, Optional<Result>> finder) {
    /** Returns what this result is compared with, which may be itself. */
    public Optional<Result> of(Result result) {
      return finder.apply(result);
    }
  }

  /** Sorts a run's results into sections, in order of appearance. */
  public static List<Section> of(Run run) {
    List<Section> sections = new ArrayList<>();
    for (Result result : run.results()) {
      Section home =
          sections.stream()
              .filter(section -> belongTogether(section.results.get(0), result))
              .findFirst()
              .orElse(null);
      if (home == null) {
        home = new Section(new ArrayList<>(), run.results());
        sections.add(home);
      }
      home.results.add(result);
    }
    return sections;
  }

  /** Tells whether these are stall studies. */
  public boolean isStall() {
    return results.get(0).figures() instanceof Stall;
  }

  /** Tells whether some cell has this reclaimer. */
  public boolean has(String reclaimer) {
    return cells().anyMatch(cell -> cell.reclaimer().equals(reclaimer));
  }

  /** Returns the comparisons that are worth showing, with the one that says most first. */
  public List<Reference> references() {
    if (isStall()) {
      return List.of();
    }
    List<Reference> references = new ArrayList<>();
    List<String> schemes =
        cells()
            .filter(cell -> cell.reclaims() && cell.togetherWith().isEmpty())
            .map(Cell::scheme)
            .distinct()
            .toList();
    if (schemes.size() > 1) {
      references.add(scheme(schemes.get(0)));
    }
    List<String> peers = structures(cell -> cell.reclaimer().equals(Cell.GC));
    List<String> structures = structures(cell -> true);
    if (!peers.isEmpty() && structures.size() > 1) {
      references.add(new Reference(peers.size() == 1 ? peers.get(0) : "best peer", this::bestPeer));
    } else if (structures.size() > 1) {
      String first = structures.get(0);
      references.add(
          new Reference(
              first,
              result ->
                  beside(
                          result,
                          cell ->
                              cell.structure().equals(first)
                                  && cell.scheme().equals(result.cell().scheme()))
                      .findFirst()));
    }
    if (cells().anyMatch(cell -> !cell.togetherWith().isEmpty())) {
      references.add(new Reference("alone", this::alone));
    }
    for (String yardstick : List.of(Cell.IMMEDIATE, Cell.NONE)) {
      if (has(yardstick)) {
        references.add(new Reference(yardstick, result -> under(yardstick, result)));
      }
    }
    return references;
  }

  /** Returns the same structure under another reclaimer. */
  Optional<Result> under(String reclaimer, Result result) {
    return sameStructure(
        result, cell -> cell.reclaimer().equals(reclaimer) && cell.togetherWith().isEmpty());
  }

  private Reference scheme(String name) {
    return new Reference(name, result -> sameStructure(result, cell -> cell.scheme().equals(name)));
  }

  private Optional<Result> bestPeer(Result result) {
    return beside(result, cell -> cell.reclaimer().equals(Cell.GC))
        .max(Comparator.comparingDouble(peer -> peer.figures().opsPerSecond()));
  }

  /** Returns, for a reclaimer that shared its JVM, the same cell with a JVM to itself. */
  private Optional<Result> alone(Result result) {
    Cell shared = result.cell();
    return sameStructure(
        result,
        cell ->
            !shared.togetherWith().isEmpty()
                && cell.togetherWith().isEmpty()
                && cell.reclaimer().equals(shared.reclaimer())
                && cell.settings().equals(shared.settings()));
  }

  private Optional<Result> sameStructure(Result result, Predicate<Cell> test) {
    return beside(result, test.and(cell -> cell.structure().equals(result.cell().structure())))
        .findFirst();
  }

  private Stream<Result> beside(Result result, Predicate<Cell> test) {
    return results.stream()
        .filter(
            other -> other.cell().threads() == result.cell().threads() && test.test(other.cell()));
  }

  private List<String> structures(Predicate<Cell> test) {
    return cells().filter(test).map(Cell::structure).distinct().toList();
  }

  private Stream<Cell> cells() {
    return results.stream().map(Result::cell);
  }

  private static boolean belongTogether(Result one, Result other) {
    return one.cell().sharesWorkloadWith(other.cell())
        && stallTraits(one).equals(stallTraits(other));
  }

  private static List<?> stallTraits(Result result) {
    return result.figures() instanceof Stall stall
        ? Arrays.asList(
            stall.parkedIn(),
            Objects.requireNonNullElse(stall.stalledThreads(), 1),
            result.cell().threads())
        : List.of();
  }
}
