package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * Stalls readers in several patterns while a writer replaces every node of a table, and holds the
 * scheme to its declared bound.
 *
 * <p>A scheme that protects by time keeps all the nodes that were alive at that time. The writer
 * therefore replaces the whole table during each pause, so that each pause of a reader can hold
 * back a new set of nodes.
 */
final class StallPatterns implements AutoCloseable {
  /** How a reader takes the next node between two pauses. */
  enum Walk {
    /** Each node gets a slot of its own, as in a descent that remembers its path. */
    KEEPS_EVERY_NODE(Guard.SLOTS, false),
    /** Two slots take turns, as in a walk along a list. */
    ROTATES_TWO_SLOTS(2, false),
    /** Each node gets a slot of its own, through {@code hold}. */
    HOLDS_EVERY_NODE(Guard.SLOTS, true);

    private final int slots;
    private final boolean holds;

    Walk(int slots, boolean holds) {
      this.slots = slots;
      this.holds = holds;
    }
  }

  /** The backlog of the test of work per call, which is far above any sensible threshold. */
  static final int BACKLOG = 40_000;

  private static final int WRITES_PER_CHECK = 61;

  private final Reclaimer reclaimer;
  private final NodePool nodes;
  private final int size;
  private final long links;
  private final List<Reader> readers = new ArrayList<>();
  private long nextValue;

  /** Fills a table of {@code size} nodes. It takes over the reclaimer, and closes it in the end. */
  StallPatterns(Reclaimer reclaimer, int size, long capacity) {
    this.reclaimer = reclaimer;
    this.size = size;
    nodes = reclaimer.pool("table", Long.BYTES, capacity).build();
    links = nodes.newRoot(size * Long.BYTES);
    for (int index = 0; index < size; index++) {
      replace(index);
    }
  }

  /** The readers take turns to step and pause, and each stays within one operation throughout. */
  void pauseRepeatedly(int threads, int pausesEach, Walk walk) {
    for (int pause = 0; pause < pausesEach; pause++) {
      for (int thread = 0; thread < threads; thread++) {
        // The garbage that is pending anyway must not count against the stall.
        reclaimer.flush();
        if (pause == 0) {
          readers.add(new Reader());
        }
        readers.get(thread).step(pause % walk.slots, pause, walk.holds);
        replaceAllWithinBound(
            readers.size(),
            "pause "
                + (pause + 1)
                + " in one operation of "
                + readers.size()
                + " stalled, "
                + walk);
      }
    }
    readers.forEach(Reader::finish);
    assertDrains();
  }

  /** A thread protects a node and ends without closing its guard, which a flush must recover. */
  void endWithAnOpenGuard() {
    reclaimer.flush();
    Crowd.run(
        1,
        unused -> {
          // The reclaimer logs a warning with this name, which should alarm nobody.
          Thread.currentThread().setName("left open on purpose by the test kit");
          nodes.enter().protect(0, links);
        });
    for (int round = 0; round < 4; round++) {
      replaceAllWithinBound(1, "a thread ended with its guard open");
    }
    assertDrains();
  }

  private void replaceAllWithinBound(int stalledThreads, String when) {
    // The writer has one more node than the table while it replaces one.
    long live = (size + 1L) * stalledThreads;
    for (int index = 0; index < size; index++) {
      replace(index);
      if ((size - 1 - index) % WRITES_PER_CHECK == 0) {
        assertWithinBound(reclaimer, live, when);
      }
    }
  }

  /** Fails if more nodes are pending than the scheme declares for this many live ones. */
  static void assertWithinBound(Reclaimer reclaimer, long live, String when) {
    long pending = reclaimer.stats().pending();
    long bound = reclaimer.unreclaimedBound(live).orElse(Long.MAX_VALUE);
    assertTrue(
        pending <= bound,
        () ->
            (pending + " nodes are pending, above the declared bound " + bound)
                + (" for " + live + " live nodes: " + when));
  }

  /**
   * Lets a backlog build up behind a reader, until the table has been replaced or the pool runs
   * out. No later call may free a large part of it, be it the reader's close or a write.
   */
  void drainAfterAStall() {
    Reader reader = new Reader();
    readers.add(reader);
    reader.step(0, 0, false);
    try {
      for (int index = 0; index < size; index++) {
        replace(index);
      }
    } catch (PoolExhaustedException expected) {
      // The first write after the stall now has to reclaim before it can allocate.
    }
    long freed = reclaimer.stats().freed();
    reader.finish();
    freed = assertFreedLittleSince(freed, "the stalled guard's close");
    for (int index = 0; index < BACKLOG / 8; index++) {
      replace(index);
      freed = assertFreedLittleSince(freed, "a write after the stall");
    }
    assertDrains();
  }

  /** Returns the count of freed nodes, for the next call to start from. */
  private long assertFreedLittleSince(long before, String call) {
    long now = reclaimer.stats().freed();
    assertTrue(
        now - before <= BACKLOG / 4,
        () -> call + " freed " + (now - before) + " nodes in one call");
    return now;
  }

  private void assertDrains() {
    reclaimer.flush();
    assertEquals(0, reclaimer.stats().pending(), "nodes pending after the stall and a flush");
  }

  private void replace(int index) {
    try (Guard guard = nodes.enter()) {
      long fresh = guard.allocate(nodes);
      Memory.setPlain(fresh, nextValue++);
      long old = Memory.getVolatile(link(index));
      Memory.setVolatile(link(index), fresh);
      if (old != Ref.NULL) {
        guard.retire(nodes, old);
      }
    }
  }

  private long link(int index) {
    return links + (long) index * Long.BYTES;
  }

  @Override
  public void close() {
    readers.forEach(Reader::stop);
    reclaimer.close();
  }

  /** A thread with an open guard, which does nothing between the steps that it is given. */
  private final class Reader {
    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Guard guard = call(nodes::enter);
    private final long[] kept = new long[Guard.SLOTS];
    private final long[] values = new long[Guard.SLOTS];

    /** Takes a node of the table into a slot. The writer is at rest, so that confirms the node. */
    void step(int slot, int index, boolean holds) {
      kept[slot] = call(() -> holds ? hold(slot, link(index)) : guard.protect(slot, link(index)));
      values[slot] = read(slot);
    }

    private long hold(int slot, long link) {
      guard.hold(slot, Memory.getVolatile(link));
      return Memory.getVolatile(link);
    }

    private long read(int slot) {
      return call(() -> Memory.getPlain(kept[slot]));
    }

    /** Checks that each node in a slot has kept its value, and closes the guard. */
    void finish() {
      for (int slot = 0; slot < Guard.SLOTS && kept[slot] != Ref.NULL; slot++) {
        assertEquals(values[slot], read(slot), "the stalled thread's node in slot " + slot);
      }
      stop();
    }

    void stop() {
      if (!thread.isShutdown()) {
        CompletableFuture<?> closed = CompletableFuture.runAsync(guard::close, thread);
        thread.shutdown();
        closed.join();
      }
    }

    private <T> T call(Supplier<T> step) {
      return CompletableFuture.supplyAsync(step, thread).join();
    }
  }
}
