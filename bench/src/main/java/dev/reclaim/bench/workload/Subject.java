package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.collections.LongLongConsumer;

/** A structure under a workload: hands out workers, and checks the outcome of what they did. */
public final class Subject {
  final AutoCloseable structure;
  final Kind kind;
  final Workload workload;
  final Keys keys;
  final AtomicLong tickets = new AtomicLong();

  private final Queue<Ledger> ledgers = new ConcurrentLinkedQueue<>();

  /** Takes an empty structure. */
  public Subject(AutoCloseable structure, Kind kind, Workload workload, Keys keys) {
    this.structure = structure;
    this.kind = kind;
    this.workload = workload;
    this.keys = keys;
  }

  /** Returns the structure itself. */
  public AutoCloseable structure() {
    return structure;
  }

  /** Creates a worker that is only going to fill. */
  public Worker newFiller() {
    return kind.isMap() ? new MapWorker(this, 0) : newWorker(0);
  }

  /** Creates one thread's worker. Each needs its own index; an extra thread's follows the rest. */
  public Worker newWorker(int index) {
    return switch (kind) {
      case MAP, ORDERED_MAP ->
          workload.distribution() == Distribution.ASCENDING
              ? new WindowWorker(this, index)
              : new MapWorker(this, index);
      case QUEUE -> new QueueWorker(this, index);
      case PRIORITY_QUEUE -> new PriorityQueueWorker(this, index);
    };
  }

  /** Returns the number of entries that there should be. Call it at rest. */
  public long entries() {
    return expected().count;
  }

  /**
   * Checks, at rest, that the contents agree with the operations that succeeded. Empties a queue.
   *
   * @throws CellFailure if they do not
   */
  public void verify() {
    Ledger expected = expected();
    Contents found = new Contents();
    switch (kind) {
      case MAP, ORDERED_MAP -> ((LongMap) structure).forEach(found);
      case QUEUE -> {
        LongQueue queue = (LongQueue) structure;
        for (boolean more = true; more && found.ledger.count <= expected.count; ) {
          more = queue.pop(found.ledger::added);
        }
      }
      case PRIORITY_QUEUE -> {
        LongPriorityQueue queue = (LongPriorityQueue) structure;
        for (boolean more = true; more && found.ledger.count <= expected.count; ) {
          more = queue.pop(found);
        }
      }
    }
    check(
        found.ledger.count == expected.count,
        found.ledger.count + " entries found where the operations left " + expected.count);
    check(found.ledger.checksum == expected.checksum, "the keys are not those that were inserted");
    check(!found.ledger.sawWrongValue(), "a key has the wrong value");
    check(!expected.sawWrongValue(), "an operation returned the wrong value for its key");
    check(found.sorted || kind == Kind.MAP, "the keys are out of order");
  }

  Ledger newLedger() {
    Ledger ledger = new Ledger();
    ledgers.add(ledger);
    return ledger;
  }

  private Ledger expected() {
    Ledger total = new Ledger();
    ledgers.forEach(total::add);
    return total;
  }

  private static void check(boolean condition, String otherwise) {
    if (!condition) {
      throw new CellFailure("WRONG CONTENTS: " + otherwise);
    }
  }

  private static final class Contents implements LongLongConsumer {
    final Ledger ledger = new Ledger();
    boolean sorted = true;
    private long previous = Long.MIN_VALUE;

    @Override
    public void accept(long key, long value) {
      ledger.added(key);
      ledger.saw(key, value);
      sorted &= previous <= key;
      previous = key;
    }
  }
}
