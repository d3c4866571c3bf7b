package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;

/** Garbage that no guard can reach must not exhaust a pool. */
class NearlyFullPoolTest extends SchemeSuite {
  private static final int ROUNDS = 100;

  @EveryScheme
  void oneSpareNodeServesAnyNumberOfReplacements(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      NodePool pool = reclaimer.pool("nodes", 8, 2).build();
      long root = pool.newRoot(8);
      for (int i = 0; i < ROUNDS; i++) {
        try (Guard guard = pool.enter()) {
          replace(guard, pool, root, guard.allocate(pool));
        }
      }
      assertEquals(ROUNDS, reclaimer.stats().allocated());
    }
  }

  @EveryScheme
  void oneSpareNodeServesALoopThatRefreshes(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      NodePool pool = reclaimer.pool("nodes", 8, 2).build();
      long root = pool.newRoot(8);
      try (Guard guard = pool.enter()) {
        for (int i = 0; i < ROUNDS; i++) {
          replace(guard, pool, root, guard.allocate(pool));
          guard.refresh();
        }
      }
      assertEquals(ROUNDS, reclaimer.stats().allocated());
    }
  }

  /** The pool is smaller than a retire threshold, and no flush can borrow the consumer's guard. */
  @EveryScheme
  void aConsumerThatKeepsItsGuardDoesNotStarveTheProducer(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      NodePool pool = reclaimer.pool("nodes", 8, 16).build();
      long root = pool.newRoot(8);
      try (Guard consumer = pool.enter()) {
        for (int i = 0; i < ROUNDS; i++) {
          try (Guard producer = pool.enter()) {
            Memory.setVolatile(root, producer.allocate(pool));
          }
          replace(consumer, pool, root, Ref.NULL);
          consumer.refresh();
        }
      }
      assertEquals(ROUNDS, reclaimer.stats().retired());
    }
  }

  /** Whenever the rare writer comes, the busy guard is open again, and no flush can borrow it. */
  @EveryScheme
  void aBusyGuardDoesNotKeepASmallPoolToItself(Scheme scheme) {
    try (Reclaimer reclaimer = Reclaimer.builder(scheme).build()) {
      NodePool pool = reclaimer.pool("nodes", 8, 16).build();
      long root = pool.newRoot(8);
      for (int i = 0; i < ROUNDS; i++) {
        try (Guard busy = pool.enter()) {
          replace(busy, pool, root, busy.allocate(pool));
          try (Guard rare = pool.enter()) {
            rare.discard(pool, rare.allocate(pool));
          }
        }
      }
      assertEquals(2 * ROUNDS, reclaimer.stats().allocated());
    }
  }

  private static void replace(Guard guard, NodePool pool, long root, long node) {
    long old = guard.protect(0, root);
    Memory.setVolatile(root, node);
    if (old != Ref.NULL) {
      guard.retire(pool, old);
    }
  }
}
