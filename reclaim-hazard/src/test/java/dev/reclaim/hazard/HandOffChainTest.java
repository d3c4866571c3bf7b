package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Under pass the buck, a node that leaves one post's cell must still get past the later posts. */
class HandOffChainTest {
  @Test
  void aNodeDisplacedFromACellMovesToTheNextPostThatGuardsIt() {
    List<Long> freed = new ArrayList<>();
    try (Reclaimer reclaimer = Reclaimer.builder(new PassTheBuckScheme()).minimal().build()) {
      NodePool pool = reclaimer.pool("nodes", 8, 1000).onFree(freed::add).build();
      long root = pool.newRoot(8);
      try (Guard writer = pool.enter();
          Guard lower = pool.enter();
          Guard higher = pool.enter()) {
        long first = writer.allocate(pool);
        long second = writer.allocate(pool);
        Memory.setVolatile(root, first);
        lower.protect(0, root);
        higher.protect(0, root);
        Memory.setVolatile(root, second);
        writer.retire(pool, first);
        writer.flush();

        lower.protect(0, root);
        Memory.setVolatile(root, Ref.NULL);
        writer.retire(pool, second);
        writer.flush();
        assertEquals(List.of(), freed);
        assertEquals(3, reclaimer.stats().counters().get("hand-offs"));

        higher.refresh();
        writer.flush();
        assertEquals(List.of(first), freed);

        lower.refresh();
        writer.flush();
        assertEquals(List.of(first, second), freed);
      }
    }
  }
}
