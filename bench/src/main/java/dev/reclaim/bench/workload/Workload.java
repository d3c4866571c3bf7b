package dev.reclaim.bench.workload;

import java.io.Serializable;
import java.util.Optional;

/**
 * What the measured threads do.
 *
 * @param keys the steady number of entries, or the final number if the mix {@link Mix#fills}
 * @param scanLength the entries that one scan visits
 */
public record Workload(int threads, long keys, Mix mix, Distribution distribution, int scanLength)
    implements Serializable {
  private static final long MAX_RANGE = Integer.MAX_VALUE;

  /** Says why a structure of this kind cannot run the workload, if it cannot. */
  public Optional<String> objection(Kind kind) {
    if (mix.scan() > 0 && kind != Kind.ORDERED_MAP) {
      return Optional.of("only ordered maps can scan");
    }
    if (distribution == Distribution.HOLD && kind != Kind.PRIORITY_QUEUE) {
      return Optional.of("the hold distribution is for priority queues");
    }
    if (mix.put() > 0 && updatesAlwaysSucceed(kind)) {
      return Optional.of("puts are for maps, and not for a window of ascending keys");
    }
    if (mix.insert() + mix.put() == 0 && mix.remove() > 0) {
      return Optional.of("removals without inserts would only empty it");
    }
    if (updatesAlwaysSucceed(kind) && mix.insert() != mix.remove() && !mix.fills()) {
      return Optional.of(
          "it keeps a steady size only if the first two shares are equal; 100:0:0 times a fill");
    }
    if (mix.fills() && distribution == Distribution.ZIPF) {
      return Optional.of("a fill inserts each key once, so it cannot follow Zipf");
    }
    if (keyRange(kind) > MAX_RANGE) {
      return Optional.of("the key range would exceed " + MAX_RANGE + "; use fewer keys");
    }
    return Optional.empty();
  }

  /** Tells whether nothing but the balance of inserts and removals decides the size. */
  boolean updatesAlwaysSucceed(Kind kind) {
    return !kind.isMap() || distribution == Distribution.ASCENDING;
  }

  /**
   * Returns the number of distinct keys. A map settles where inserts of absent keys are as common
   * as removals of present ones, which is at the fraction insert / (insert + remove) of the range.
   * A put counts as an insert.
   */
  long keyRange(Kind kind) {
    if (distribution == Distribution.ASCENDING) {
      return keys;
    }
    if (!kind.isMap() && distribution != Distribution.ZIPF) {
      return MAX_RANGE;
    }
    int adding = mix.insert() + mix.put();
    return adding == 0 ? 2 * keys : keys * (adding + mix.remove()) / adding;
  }
}
