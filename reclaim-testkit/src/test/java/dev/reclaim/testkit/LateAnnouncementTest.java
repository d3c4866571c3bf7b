package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.internal.Monitor.Step;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Register.OffHeap;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;

/** A thread that pauses between reading the clock and announcing it never reads a freed node. */
@Tag(SchemeSuite.CHECKED)
class LateAnnouncementTest extends SchemeSuite {
  private static final long WITNESS = -1;

  @EveryScheme
  void onEntering(Scheme scheme) {
    for (int writes = 0; writes < 8; writes++) {
      announceLate(scheme, writes, false);
    }
  }

  @EveryScheme
  void onRefreshing(Scheme scheme) {
    for (int writes = 0; writes < 8; writes++) {
      announceLate(scheme, writes, true);
    }
  }

  private void announceLate(Scheme scheme, int writes, boolean refresh) {
    AtomicLong read = new AtomicLong();
    AtomicLong protectedNode = new AtomicLong();
    try (Trial<Register> trial =
        new Trial<>(Register.subject(scheme.name(), () -> newReclaimer(scheme)))) {
      OffHeap register = (OffHeap) trial.structure();
      Runnable work =
          () -> {
            try (Guard guard = register.nodes.enter()) {
              if (refresh) {
                guard.refresh();
              }
              protectedNode.set(guard.protect(0, register.link));
              read.set(Memory.getPlain(protectedNode.get()));
            }
          };
      try (Stepper reader = new Stepper("reader", work)) {
        assertTrue(reader.advanceTo(Step.BEFORE_ANNOUNCE));
        assertTrue(!refresh || reader.advanceTo(Step.BEFORE_ANNOUNCE));
        ReclaimerConformance.churn(trial, writes);
        register.swap(WITNESS);
        while (protectedNode.get() == 0) {
          assertTrue(reader.advance(1));
        }
        ReclaimerConformance.churn(trial, 20);
        reader.finish();
      }
      assertEquals(WITNESS, read.get());
      trial.audit();
    }
  }
}
