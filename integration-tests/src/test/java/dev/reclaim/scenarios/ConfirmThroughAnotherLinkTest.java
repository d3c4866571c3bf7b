package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An address loaded from a removed node can be that of a new node by the time it is confirmed. */
class ConfirmThroughAnotherLinkTest {
  @ParameterizedTest
  @ValueSource(strings = {"hazard", "pass-the-buck", "eras"})
  void holdCoversWhicheverNodeIsAtTheAddress(String scheme) {
    try (Reclaimer reclaimer = Reclaimer.create(scheme)) {
      NodePool pool = reclaimer.pool("nodes", 8, 2).build();
      long root = pool.newRoot(8);
      long parent = publish(pool, root);
      try (Guard reader = pool.enter()) {
        reader.protect(0, root);
        long child = publish(pool, parent);
        remove(pool, root, parent, child);
        assertEquals(1, reclaimer.stats().freed());

        long seen = Memory.getVolatile(parent);
        reader.hold(1, seen);
        publish(pool, root);
        assertEquals(seen, Memory.getVolatile(root), "the reader's confirmation");

        remove(pool, root, seen);
        assertEquals(1, reclaimer.stats().freed(), "a confirmed node stays");
      }
    }
  }

  /** The flush moves the clock, so that the node is younger than all that came before. */
  private static long publish(NodePool pool, long link) {
    try (Guard guard = pool.enter()) {
      guard.flush();
      long node = guard.allocate(pool);
      Memory.setPlain(node, Ref.NULL);
      Memory.setVolatile(link, node);
      return node;
    }
  }

  private static void remove(NodePool pool, long root, long... nodes) {
    try (Guard guard = pool.enter()) {
      Memory.setVolatile(root, Ref.NULL);
      for (long node : nodes) {
        guard.retire(pool, node);
      }
    }
    try (Guard guard = pool.enter()) {
      guard.flush();
    }
  }
}
