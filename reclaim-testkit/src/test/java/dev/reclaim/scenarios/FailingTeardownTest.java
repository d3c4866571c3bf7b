package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;

/** One pool's teardown must not decide whether another pool is released. */
class FailingTeardownTest extends SchemeSuite {
  @EveryScheme
  void anErrorDoesNotStrandOtherPoolsThatWaitForTheSameGuard(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool sound = reclaimer.pool("sound", 8, 10).build();
      NodePool failing = reclaimer.pool("failing", 8, 10).build();
      sound.newRoot(8);
      failing.newRoot(8);
      StackOverflowError error = new StackOverflowError("a teardown that recursed");

      Guard guard = reclaimer.enter();
      sound.close();
      failing.close(
          () -> {
            throw error;
          });
      try {
        guard.close();
      } catch (StackOverflowError thrown) {
        assertSame(error, thrown);
      }

      assertEquals(0, reclaimer.stats().bytesMapped());
    }
  }
}
