package dev.reclaim.bench.workload;

import java.util.concurrent.atomic.AtomicLong;

/**
 * One thread's share of a workload. An operation takes one random word, which chooses both its kind
 * and its key, and allocates nothing. Not thread-safe.
 *
 * <p>A method that calls the structure is never inlined. So the JIT compiles each operation once,
 * and not again into each loop that fills, warms up or measures.
 */
public abstract class Worker extends Padded {
  private static final int SHARE_BITS = 20;

  /** Tickets taken at a time, so that the shared counter is not what gets measured. */
  private static final int TICKET_BLOCK = 16;

  final Ledger ledger;
  final long size;
  final Keys keys;
  long operations;

  private final long range;
  private final int[] draws;
  private final AtomicLong tickets;
  private final int insertBelow;
  private final int updateBelow;
  private final int readBelow;
  private final int scanBelow;

  /** How far inserts may run ahead of removals, or behind them, before one becomes the other. */
  private final long slack;

  private long seed;
  private int cursor;
  private long ticket;

  Worker(Subject subject, int index) {
    Workload workload = subject.workload;
    Mix mix = workload.mix();
    ledger = subject.newLedger();
    size = workload.keys();
    keys = subject.keys;
    range = keys.range;
    draws = keys.draws;
    tickets = subject.tickets;
    insertBelow = threshold(mix.insert());
    updateBelow = threshold(mix.insert() + mix.remove());
    readBelow = threshold(100 - mix.scan() - mix.put());
    scanBelow = threshold(100 - mix.put());
    slack =
        workload.updatesAlwaysSucceed(subject.kind)
            ? Math.max(1, size / (4L * workload.threads()))
            : Long.MAX_VALUE;
    seed = Scramble.bits(index + 1L);
    cursor = (int) ((long) draws.length * index / workload.threads());
  }

  /** Performs one operation of the mix. */
  public void step() {
    long random = nextRandom();
    int share = (int) random & ((1 << SHARE_BITS) - 1);
    if (share < updateBelow) {
      if (share < insertBelow ? ledger.count < slack : ledger.count <= -slack) {
        insert(random);
      } else {
        remove(random);
      }
    } else if (share < readBelow) {
      read(random);
    } else if (share < scanBelow) {
      scan(random);
    } else {
      put(random);
    }
    operations++;
  }

  /** Takes part in the fill until it is complete. */
  public final void fill() {
    for (boolean more = true; more; ) {
      more = fillStep();
    }
  }

  /** Inserts the next key of the fill that all workers share; returns false if none is left. */
  public final boolean fillStep() {
    long position = nextTicket();
    if (position >= size) {
      return false;
    }
    add(keys.fillKey(position));
    operations++;
    return true;
  }

  /** Removes the next key of a drain that all workers share; returns false if none is left. */
  public final boolean drainStep() {
    long position = nextTicket();
    if (position >= size) {
      return false;
    }
    take(keys.fillKey(position));
    operations++;
    return true;
  }

  /** Reads the whole structure, or what can be read of a queue, and reports each entry. */
  public void traverse(Runnable afterEach) {
    readOnce();
    afterEach.run();
  }

  /** Performs one read, whatever the mix. */
  public final void readOnce() {
    read(nextRandom());
  }

  /** Performs one update, whatever the mix. A series of them leaves the size as it was. */
  public final void updateOnce() {
    if (ledger.count > 0) {
      remove(nextRandom());
    } else {
      insert(nextRandom());
    }
  }

  /** Returns the number of operations so far. */
  public final long operations() {
    return operations;
  }

  /** Inserts this key, and enters it in the ledger if that succeeds. */
  abstract void add(long key);

  /** Removes this key from a map, or the next value from a queue. */
  void take(long key) {
    remove(0);
  }

  // A worker has the operations that Workload.objection lets its kind be asked for.

  void insert(long random) {
    throw new UnsupportedOperationException("insert");
  }

  void remove(long random) {
    throw new UnsupportedOperationException("remove");
  }

  void read(long random) {
    throw new UnsupportedOperationException("read");
  }

  void scan(long random) {
    throw new UnsupportedOperationException("scan");
  }

  void put(long random) {
    throw new UnsupportedOperationException("put");
  }

  /** Returns a uniform, sparse or Zipf key. */
  final long randomKey(long random) {
    return keys.key(draws.length == 0 ? Scramble.below(random, range) : nextDraw());
  }

  final int nextDraw() {
    return draws[cursor++ & (draws.length - 1)];
  }

  /** Returns the next number of the ascending sequence that all workers share. */
  final long nextTicket() {
    if (ticket % TICKET_BLOCK == 0) {
      ticket = tickets.getAndAdd(TICKET_BLOCK);
    }
    return ticket++;
  }

  final long nextRandom() {
    seed += Scramble.GOLDEN;
    return Scramble.bits(seed);
  }

  private static int threshold(int percent) {
    return (percent << SHARE_BITS) / 100;
  }
}
