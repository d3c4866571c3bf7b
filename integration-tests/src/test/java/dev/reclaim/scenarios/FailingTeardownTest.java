package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** One pool's teardown must not decide whether another pool is released. */
class FailingTeardownTest extends SchemeSuite {
  @EveryScheme
  void anErrorDoesNotStrandOtherPoolsThatWaitForTheSameGuard(Scheme scheme) throws Exception {
    try (Reclaimer reclaimer = newReclaimer(scheme)) {
      NodePool sound = reclaimer.pool("sound", 8, 10).build();
      NodePool failing = reclaimer.pool("failing", 8, 10).build();
      sound.newRoot(8);
      failing.newRoot(8);
      StackOverflowError error = new StackOverflowError("a teardown that recursed");

      Runnable teardown =
          () -> {
            throw error;
          };
      List<Throwable> reported = new ArrayList<>();
      AtomicBoolean returned = new AtomicBoolean();
      Thread borrower =
          new Thread(
              () -> {
                Guard guard = reclaimer.enter();
                sound.close();
                failing.close(teardown);
                guard.close();
                returned.set(true);
              });
      borrower.setUncaughtExceptionHandler((thread, e) -> reported.add(e));
      borrower.start();
      borrower.join();

      assertTrue(returned.get(), "the unrelated operation ends normally");
      assertEquals(List.of(error), reported);
      assertEquals(0, reclaimer.stats().bytesMapped());
    }
  }
}
