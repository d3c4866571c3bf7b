package dev.reclaim.stress.soak;

import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;

/** What happened in a shift, to show that its rare paths were taken. */
final class Totals {
  final LongAdder rounds = new LongAdder();
  final LongAdder operations = new LongAdder();
  final LongAdder stalls = new LongAdder();
  final LongAdder exhaustions = new LongAdder();
  final LongAdder errors = new LongAdder();
  final LongAdder freed = new LongAdder();

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d rounds, %,d operations, %,d stalls, %,d exhaustions, %,d errors, %,d nodes freed",
        rounds.sum(),
        operations.sum(),
        stalls.sum(),
        exhaustions.sum(),
        errors.sum(),
        freed.sum());
  }
}
