package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A guard that is returned on a full stack keeps its slots filled, but protects nothing. */
class AbandonedSlotsTest {
  @Test
  void oneFlushFreesWhatAnIdleGuardStillHasInASlot() {
    List<Scheme> schemes =
        List.of(
            new RefCountScheme(),
            new EpochHazardScheme(),
            new HazardScheme(),
            new PassTheBuckScheme(),
            new ErasScheme());
    for (Scheme scheme : schemes) {
      try (Table table = new Table(Reclaimer.builder(scheme).build(), 1)) {
        // The writer's guard comes first in the table, so the flush reaches it first.
        try (Guard writer = table.pool.enter()) {
          Guard reader = table.pool.enter();
          reader.protect(0, table.link(0));
          table.replace(writer, 0);
          closeOnAFullStack(reader);
        }
        table.reclaimer.flush();
        assertEquals(0, table.pending(), scheme.name());
      }
    }
  }

  /** Closes the guard in the deepest frame that has room for the call. */
  @SuppressWarnings("InfiniteRecursion")
  private static void closeOnAFullStack(Guard guard) {
    try {
      closeOnAFullStack(guard);
    } catch (StackOverflowError e) {
      guard.close();
    }
  }
}
