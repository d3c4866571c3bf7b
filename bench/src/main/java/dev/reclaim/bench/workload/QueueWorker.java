package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongQueue;
import java.util.function.LongConsumer;
import org.openjdk.jmh.annotations.CompilerControl;

/** Drives a stack or a queue. The values make no difference to these, so all are uniform. */
final class QueueWorker extends Worker {
  private final LongQueue queue;
  private final LongConsumer popped = ledger::removed;
  private final LongConsumer peeked = this::peeked;

  /** Keeps the JIT from dropping the read. */
  long lastPeeked;

  QueueWorker(Subject subject, int index) {
    super(subject, index);
    queue = (LongQueue) subject.structure;
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  void add(long key) {
    queue.push(key);
    ledger.added(key);
  }

  @Override
  void insert(long random) {
    add(random);
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  void remove(long random) {
    queue.pop(popped);
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  void read(long random) {
    queue.peek(peeked);
  }

  private void peeked(long value) {
    lastPeeked = value;
  }
}
