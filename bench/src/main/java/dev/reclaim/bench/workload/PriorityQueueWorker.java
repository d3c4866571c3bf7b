package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongPriorityQueue;
import org.agrona.collections.LongLongConsumer;
import org.openjdk.jmh.annotations.CompilerControl;

/** Drives a priority queue. */
final class PriorityQueueWorker extends Worker {
  private final LongPriorityQueue queue;
  private final Distribution distribution;
  private final LongLongConsumer popped = this::popped;
  private final LongLongConsumer peeked = ledger::saw;
  private long lastPopped;

  PriorityQueueWorker(Subject subject, int index) {
    super(subject, index);
    queue = (LongPriorityQueue) subject.structure;
    distribution = subject.workload.distribution();
  }

  @Override
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  void add(long priority) {
    queue.push(priority, Ledger.valueOf(priority));
    ledger.added(priority);
  }

  @Override
  void insert(long random) {
    long priority = distribution == Distribution.ASCENDING ? nextTicket() : randomKey(random);
    add(distribution == Distribution.HOLD ? lastPopped + priority : priority);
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

  private void popped(long priority, long value) {
    lastPopped = priority;
    ledger.removed(priority);
    ledger.saw(priority, value);
  }
}
