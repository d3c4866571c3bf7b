package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongMap;
import org.openjdk.jmh.annotations.CompilerControl;

/** Looks up a batch of keys in each step, and counts each key as an operation. */
final class BatchWorker extends MapWorker {
  private final LongMap map;
  private final long[] batch;
  private final long[] values;
  private final boolean[] present;

  BatchWorker(Subject subject, int index) {
    super(subject, index);
    map = (LongMap) subject.structure;
    batch = new long[subject.workload.batch()];
    values = new long[batch.length];
    present = new boolean[batch.length];
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public void step() {
    for (int i = 0; i < batch.length; i++) {
      batch[i] = randomKey(nextRandom());
      values[i] = Ledger.valueOf(batch[i]);
    }
    map.getAll(batch, batch.length, values, present);
    for (int i = 0; i < batch.length; i++) {
      ledger.saw(batch[i], values[i]);
    }
    operations += batch.length;
  }
}
