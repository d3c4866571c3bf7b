package dev.reclaim.structures.list;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.ReclaimerBuilder;
import dev.reclaim.anchor.AnchorScheme;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a thread that stalls in the list holds back, while others replace the whole list. */
@Tag(SchemeSuite.CHECKED)
class ListBoundTest {
  private final ReclaimerBuilder settings = Reclaimer.builder(new AnchorScheme());

  @Test
  void dependsNeitherOnTheLengthOfTheListNorOnThatOfTheStall() {
    settings.minimal();
    long held = heldByAStall(500, 1);
    assertTrue(held > 0 && held <= 12, held + " nodes are held");
    assertEquals(held, heldByAStall(2_000, 1));
    assertEquals(held, heldByAStall(500, 4));
  }

  @Test
  void staysWithinTheBoundWithTheDefaultSettings() {
    assertTrue(heldByAStall(6_000, 1) >= 100);
  }

  private long heldByAStall(int length, int rounds) {
    try (Reclaimer reclaimer = settings.build();
        LinkedListMap list = new LinkedListMap(reclaimer, 1 << 20);
        Stepper stalled = new Stepper("stalled", () -> list.containsKey(Long.MAX_VALUE))) {
      fill(list, length);
      reclaimer.flush();
      assertTrue(stalled.advance(400));
      for (int round = 0; round < rounds; round++) {
        for (int key = 0; key < length; key++) {
          assertTrue(list.remove(key));
          if (key % 50 == 1) {
            long bound = reclaimer.unreclaimedBound(0).orElseThrow();
            assertTrue(reclaimer.stats().pending() <= bound && bound < length, "bound " + bound);
          }
        }
        fill(list, length);
      }
      reclaimer.flush();
      long held = reclaimer.stats().pending();
      assertEquals(1, reclaimer.stats().counters().get("recoveries"));

      stalled.finish();
      reclaimer.flush();
      assertEquals(0, reclaimer.stats().pending());
      return held;
    }
  }

  private static void fill(LinkedListMap list, int length) {
    for (int key = length - 1; key >= 0; key--) {
      list.put(key, key);
    }
  }
}
