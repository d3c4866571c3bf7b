package dev.reclaim.bench.workload;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongLongConsumer;

/** A structure under a workload: hands out workers, and checks the outcome of what they did. */
public final class Subject {
  final AutoCloseable structure;
  final Kind kind;
  final Workload workload;
  final Keys keys;
  final AtomicLong tickets = new AtomicLong();

  private final Queue<Ledger> ledgers = new ConcurrentLinkedQueue<>();
  private long payloadBytes;

  /** Takes an empty structure. */
  public Subject(AutoCloseable structure, Kind kind, Workload workload, Keys keys) {
    this.structure = structure;
    this.kind = kind;
    this.workload = workload;
    this.keys = keys;
    if (kind == Kind.ALLOCATOR) {
      ((Blocks) structure).open((int) workload.keys(), payload().valueBytes().mean());
    }
  }

  /** Returns the structure itself. */
  public AutoCloseable structure() {
    return structure;
  }

  /** Creates a worker that is only going to fill. */
  public Worker newFiller() {
    return kind.isMap() ? new MapWorker(this, 0) : newWorker(0);
  }

  /** Call it at rest, after a fill. It readies the structure for what the workload does next. */
  public void filled() {
    if (workload.distribution() == Distribution.SHIFTED) {
      new BlockWorker(this, 0).shiftAndReturn();
    }
    if (workload.mix().drains()) {
      tickets.set(0);
    }
  }

  /** Creates one thread's worker. Each needs its own index; an extra thread's follows the rest. */
  public Worker newWorker(int index) {
    return switch (kind) {
      case MAP, ORDERED_MAP, BYTE_MAP, ORDERED_BYTE_MAP -> newMapWorker(index);
      case QUEUE -> new QueueWorker(this, index);
      case PRIORITY_QUEUE -> new PriorityQueueWorker(this, index);
      case SHARED_WORD -> new WordWorker(this, index);
      case ALLOCATOR -> new BlockWorker(this, index);
    };
  }

  private Worker newMapWorker(int index) {
    if (workload.addsRecords()) {
      return new RecordWorker(this, index);
    }
    if (workload.distribution() == Distribution.ASCENDING) {
      return new WindowWorker(this, index);
    }
    return workload.batch() > 1 ? new BatchWorker(this, index) : new MapWorker(this, index);
  }

  /** Returns the bytes of keys and values, or of blocks, that {@link #verify} found. */
  public long payloadBytes() {
    return payloadBytes;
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
      case BYTE_MAP, ORDERED_BYTE_MAP -> readBytes(found);
      case SHARED_WORD -> {}
      case ALLOCATOR -> {
        payloadBytes = BlockWorker.verify((Blocks) structure, workload.keys());
        return;
      }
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
    check(found.sorted || kind == Kind.MAP || kind == Kind.BYTE_MAP, "the keys are out of order");
  }

  Payload payload() {
    return Objects.requireNonNull(workload.payload());
  }

  private void readBytes(Contents found) {
    ByteEntries entries = new ByteEntries(payload(), workload.distribution());
    byte[][] previous = {new byte[0]};
    payloadBytes = 0;
    ((ByteMap) structure)
        .forEach(
            (key, value) -> {
              long number = Ledger.keyOf(entries.wordOf(value, value.capacity()));
              byte[] bytes = bytesOf(key);
              check(
                  Arrays.equals(bytes, bytesOf(entries.key(number))), "a key has the wrong value");
              found.ledger.added(number);
              found.sorted &= Arrays.compareUnsigned(previous[0], bytes) < 0;
              previous[0] = bytes;
              payloadBytes += key.capacity() + value.capacity();
            });
  }

  private static byte[] bytesOf(DirectBuffer buffer) {
    byte[] bytes = new byte[buffer.capacity()];
    buffer.getBytes(0, bytes);
    return bytes;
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

  static void check(boolean condition, String otherwise) {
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
