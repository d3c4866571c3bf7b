package dev.reclaim.testkit;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.collection.LongMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.agrona.collections.LongLongConsumer;

/** A Harris-Michael list that is correct but for the one flaw that it is given. */
final class FlawedList implements LongMap {
  enum Flaw {
    NONE,
    /** A search steps through a removed node without confirming that its successor is reachable. */
    SKIPS_VALIDATION,
    /** The thread that marks a node retires it, though a helper that unlinks it does so too. */
    DOUBLE_RETIRE,
    /** An update that loses its CAS forgets its descriptor. */
    LEAKS_DESCRIPTOR_ON_RETRY,
    /** An update that cannot allocate its node forgets its descriptor. */
    LEAKS_DESCRIPTOR_WHEN_FULL,
    /** An update whose CAS fails reports success. */
    LOSES_UPDATE,
    HIDDEN_MONITOR,
    HIDDEN_SEMAPHORE,
    HIDDEN_SPIN_LOCK
  }

  private static final int NEXT = 0;
  private static final int KEY = 8;
  private static final int VALUE = 16;
  private static final long REMOVED = 1;
  private static final LongPredicate ANY = value -> true;
  private static final LongPredicate NEVER = value -> false;

  /** A node, the link that names it, and its successor. */
  private record Window(long link, long node, long next) {}

  private enum Result {
    ABSENT,
    UNCHANGED,
    CHANGED
  }

  private final Flaw flaw;
  private final NodePool nodes;
  private final NodePool descriptors;
  private final long head;
  private final long lockWord;
  private final Semaphore semaphore = new Semaphore(1);

  FlawedList(Reclaimer reclaimer, long capacity, Flaw flaw) {
    this.flaw = flaw;
    nodes = reclaimer.pool("list", 24, capacity).build();
    descriptors = reclaimer.pool("descriptors", 8, 1024).build();
    head = nodes.newRoot(8);
    lockWord = nodes.newRoot(8);
  }

  /** Returns the window at the first node whose key is at least {@code key}. */
  private Window find(Guard guard, long key) {
    long link = head;
    for (int slot = 0; ; slot = (slot + 1) % 2) {
      long node = guard.protect(slot, link);
      if ((node & REMOVED) != 0 && flaw != Flaw.SKIPS_VALIDATION) {
        return find(guard, key);
      }
      node = Ref.address(node);
      if (node == NULL) {
        return new Window(link, NULL, NULL);
      }
      long next = Memory.getVolatile(node + NEXT);
      if ((next & REMOVED) != 0) {
        unlink(guard, link, node, Ref.address(next));
        return find(guard, key);
      }
      if (Memory.getPlain(node + KEY) >= key) {
        return new Window(link, node, next);
      }
      link = node + NEXT;
    }
  }

  private boolean unlink(Guard guard, long link, long node, long successor) {
    boolean unlinked = Memory.compareAndSet(link, node, successor);
    if (unlinked) {
      guard.retire(nodes, node);
    }
    return unlinked;
  }

  private static boolean holds(Window window, long key) {
    return window.node != NULL && Memory.getPlain(window.node + KEY) == key;
  }

  /** Inserts if {@code insert} is set, or replaces a value that matches; null removes it. */
  private Result update(long key, boolean insert, LongPredicate matches, Long value) {
    try (Guard guard = nodes.enter()) {
      while (true) {
        Window at = find(guard, key);
        boolean present = holds(at, key);
        if (present ? !matches.test(Memory.getPlain(at.node + VALUE)) : !insert) {
          return Result.UNCHANGED;
        }
        if (value == null ? mark(guard, at, key, at.next) : link(guard, at, key, value, present)) {
          return present ? Result.CHANGED : Result.ABSENT;
        }
      }
    }
  }

  private boolean link(Guard guard, Window at, long key, long value, boolean present) {
    long descriptor = guard.allocate(descriptors);
    boolean forget = flaw == Flaw.LEAKS_DESCRIPTOR_WHEN_FULL;
    try {
      long fresh = guard.allocate(nodes);
      Memory.setPlain(fresh + KEY, key);
      Memory.setPlain(fresh + VALUE, value);
      Memory.setPlain(fresh + NEXT, present ? at.next : at.node);
      boolean linked =
          present ? mark(guard, at, key, fresh) : Memory.compareAndSet(at.link, at.node, fresh);
      if (!linked) {
        guard.discard(nodes, fresh);
      }
      forget = !linked && flaw == Flaw.LEAKS_DESCRIPTOR_ON_RETRY;
      return linked || flaw == Flaw.LOSES_UPDATE;
    } finally {
      if (!forget) {
        guard.discard(descriptors, descriptor);
      }
    }
  }

  /** Removes the window's node and gives it this successor, which may be its replacement. */
  private boolean mark(Guard guard, Window at, long key, long successor) {
    if (!Memory.compareAndSet(at.node + NEXT, at.next, successor | REMOVED)) {
      return false;
    }
    if (!unlink(guard, at.link, at.node, successor)) {
      find(guard, key);
      if (flaw == Flaw.DOUBLE_RETIRE) {
        guard.retire(nodes, at.node);
      }
    }
    return true;
  }

  private Result locked(Supplier<Result> update) {
    switch (flaw) {
      case HIDDEN_MONITOR:
        synchronized (this) {
          return update.get();
        }
      case HIDDEN_SEMAPHORE:
        semaphore.acquireUninterruptibly();
        try {
          return update.get();
        } finally {
          semaphore.release();
        }
      case HIDDEN_SPIN_LOCK:
        try (Guard guard = nodes.enter()) {
          while (!Memory.compareAndSet(lockWord, 0, 1)) {
            Thread.onSpinWait();
          }
          Result result = update.get();
          Memory.setRelease(lockWord, 0);
          return result;
        }
      default:
        return update.get();
    }
  }

  @Override
  public boolean get(long key, LongConsumer sink) {
    long value;
    try (Guard guard = nodes.enter()) {
      Window at = find(guard, key);
      if (!holds(at, key)) {
        return false;
      }
      value = Memory.getPlain(at.node + VALUE);
    }
    sink.accept(value);
    return true;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    long[] result = {absent};
    get(key, value -> result[0] = value);
    return result[0];
  }

  @Override
  public boolean containsKey(long key) {
    return get(key, value -> {});
  }

  @Override
  public boolean put(long key, long value) {
    return locked(() -> update(key, true, ANY, value)) == Result.ABSENT;
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return locked(() -> update(key, true, NEVER, value)) == Result.ABSENT;
  }

  @Override
  public boolean replace(long key, long expected, long value) {
    return locked(() -> update(key, false, old -> old == expected, value)) == Result.CHANGED;
  }

  @Override
  public boolean remove(long key) {
    return locked(() -> update(key, false, ANY, null)) == Result.CHANGED;
  }

  @Override
  public boolean remove(long key, long expected) {
    return locked(() -> update(key, false, old -> old == expected, null)) == Result.CHANGED;
  }

  @Override
  public long size() {
    return entries().size();
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    entries().forEach(visitor::accept);
  }

  private Map<Long, Long> entries() {
    Map<Long, Long> entries = new TreeMap<>();
    try (Guard guard = nodes.enter()) {
      long node = find(guard, Long.MIN_VALUE).node;
      while (node != NULL) {
        long key = Memory.getPlain(node + KEY);
        entries.put(key, Memory.getPlain(node + VALUE));
        node = key == Long.MAX_VALUE ? NULL : find(guard, key + 1).node;
      }
    }
    return entries;
  }

  @Override
  public void close() {
    nodes.close(this::tearDown, descriptors);
  }

  private void tearDown() {
    long node = Memory.getPlain(head);
    while (node != NULL) {
      long next = Ref.address(Memory.getPlain(node + NEXT));
      nodes.free(node);
      node = next;
    }
  }
}
