package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import org.junit.jupiter.api.Tag;

/**
 * A scan may come by a node that was retired after it counted the guards: pass the buck finds such
 * nodes in hand-off cells. A guard that joined the table meanwhile can be protecting one.
 */
@Tag(SchemeSuite.CHECKED)
class GuardAddedDuringScanTest extends SchemeSuite {
  @EveryScheme
  void keepsItsNodeWhereverTheScanWasPaused(Scheme scheme) {
    int pause = 1;
    while (protectDuringPause(scheme, pause)) {
      pause++;
    }
    assertTrue(pause > 2, "the flush has switch points");
  }

  /** Returns false if the flush ended before that switch point. */
  private boolean protectDuringPause(Scheme scheme, int pause) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool pool = reclaimer.pool("nodes", 8, 1000).build();
      long root = pool.newRoot(8);
      boolean paused;
      try (Stepper scanner = new Stepper("scanner", () -> flushInGuard(pool));
          Guard writer = pool.enter()) {
        long node = writer.allocate(pool);
        Memory.setPlain(node, 42);
        Memory.setVolatile(root, node);
        Guard early = pool.enter();
        early.protect(0, root);
        paused = scanner.advance(pause);

        try (Guard late = pool.enter()) {
          late.protect(0, root);
          Memory.setVolatile(root, Ref.NULL);
          writer.retire(pool, node);
          writer.flush();
          early.close();
          scanner.finish();

          assertEquals(0, reclaimer.stats().freed(), "nodes freed after pause " + pause);
          assertEquals(42, Memory.getPlain(node));
        }
      }
      reclaimer.flush();
      assertEquals(1, reclaimer.stats().freed());
      return paused;
    }
  }

  private static void flushInGuard(NodePool pool) {
    try (Guard guard = pool.enter()) {
      guard.flush();
    }
  }
}
