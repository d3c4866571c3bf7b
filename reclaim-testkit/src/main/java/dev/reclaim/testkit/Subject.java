package dev.reclaim.testkit;

import dev.reclaim.Reclaimer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A structure under one reclaimer, with all that the kit needs to judge it.
 *
 * @param name how reports show it
 * @param reclaimers creates a reclaimer for each run
 * @param structures creates an empty structure
 * @param models creates an empty sequential structure that behaves as the real one should
 * @param contents describes all that a structure or a model holds, and may empty it to find out
 * @param checkAtRest throws if a structure that no thread is using breaks an invariant
 * @param <S> the interface that the structure and its model share
 */
public record Subject<S extends AutoCloseable>(
    String name,
    Supplier<Reclaimer> reclaimers,
    Function<Reclaimer, S> structures,
    Supplier<S> models,
    Function<S, Object> contents,
    Consumer<S> checkAtRest) {
  @Override
  public String toString() {
    return name;
  }
}
