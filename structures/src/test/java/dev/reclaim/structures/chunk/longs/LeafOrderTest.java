package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Scans share the order that is stored in a leaf, and none may be misled by another's writes. */
@Tag(SchemeSuite.CHECKED)
class LeafOrderTest {
  /** Enough for the stored order to take two words, so that it can be read half written. */
  private static final int KEYS = 10;

  /** One scan stalls as it reads or stores the order, while another stores a longer one. */
  @Test
  void aStalledScanNeitherReadsNorLeavesAMixtureOfTwoOrders() {
    List<Long> lasting = LongStream.rangeClosed(1, KEYS).boxed().toList();
    boolean stalled = true;
    for (int step = 1; stalled; step++) {
      List<Long> seen = new ArrayList<>();
      try (Mirror mirror = oneLeafWithAnUnsortedEntry();
          Stepper scanner =
              new Stepper("scanner", () -> mirror.map.forEach((key, value) -> seen.add(key)))) {
        stalled = scanner.advance(step);
        mirror.put(0, 0);
        mirror.assertSameContents();
        scanner.finish();
        assertEquals(lasting, seen.subList(seen.get(0) == 0 ? 1 : 0, seen.size()));
        mirror.assertIntact();
      }
    }
  }

  private static Mirror oneLeafWithAnUnsortedEntry() {
    Mirror mirror = new Mirror(Kind.TREE, "hazard", 100, ChunkLimits.LARGEST);
    for (long key = KEYS; key > 1; key--) {
      mirror.put(key, key);
    }
    mirror.assertSameContents(); // A scan, which stores the order.
    mirror.put(1, 1);
    return mirror;
  }
}
