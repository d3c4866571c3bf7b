package dev.reclaim.epoch;

import dev.reclaim.spi.RetireList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Retired nodes that are freed together. A batch is reused once they have been. Except while it is
 * in inboxes, it belongs to one guard or lies on one of the stacks of {@link Batches}.
 */
final class Batch {
  /** In place of an id: no batch, and so the end of an inbox or a stack. */
  static final int NONE = 0;

  final int id;
  final RetireList nodes = new RetireList();

  /**
   * The tickets that were issued, less those handed in. The sealer adds the first number only when
   * it has finished. Until then the count is negative after any hand-in, so it reaches zero once.
   */
  final AtomicInteger tickets = new AtomicInteger();

  /** By a guard's number, the batch that lies below this one in that guard's inbox. */
  int[] nextInInbox = new int[0];

  /** The batch that lies below this one on a stack. */
  volatile int nextOnStack;

  /** The clock's time when the newest of the nodes was retired. */
  long lastRetirement;

  Batch(int id) {
    this.id = id;
  }
}
