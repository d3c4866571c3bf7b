package dev.reclaim.structures.chunk.bytes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Stepper;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A call that reads a value's block stalls at each of its steps, while the value is replaced and
 * its block freed. The entry that the call has found goes on naming that block: it is dead, or it
 * is live in a leaf that has left the tree.
 */
@Tag(SchemeSuite.CHECKED)
class ValueBlockStallTest {
  private static final byte[] KEY = {1};
  private static final byte[] NEIGHBOUR = {2};
  private static final byte[] OLD = value(1);
  private static final byte[] NEW = value(2);

  @ParameterizedTest(name = "leaf replaced: {0}")
  @ValueSource(booleans = {false, true})
  void aLookupNeverReadsAFreedBlock(boolean replacesLeaf) {
    stallAtEachStep(replacesLeaf, tree -> assertOldOrNew(tree.get(KEY)));
  }

  @ParameterizedTest(name = "leaf replaced: {0}")
  @ValueSource(booleans = {false, true})
  void aScanNeverReadsAFreedBlock(boolean replacesLeaf) {
    stallAtEachStep(
        replacesLeaf,
        tree ->
            assertTrue(
                tree.first(
                    (key, value) -> {
                      byte[] copy = new byte[value.capacity()];
                      value.getBytes(0, copy);
                      assertOldOrNew(copy);
                    })));
  }

  @ParameterizedTest(name = "leaf replaced: {0}")
  @ValueSource(booleans = {false, true})
  void aConditionNeverReadsAFreedBlock(boolean replacesLeaf) {
    stallAtEachStep(replacesLeaf, tree -> assertFalse(tree.remove(KEY, value(3))));
  }

  private static void stallAtEachStep(boolean replacesLeaf, Consumer<ByteTree> call) {
    boolean stalled = true;
    for (int step = 1; stalled; step++) {
      try (Reclaimer reclaimer = Reclaimer.create("hazard");
          ByteTree tree = new ByteTree(reclaimer, 1 << 20, ChunkLimits.of(ChunkLimits.SMALLEST));
          Stepper caller = new Stepper("caller at step " + step, () -> call.accept(tree))) {
        tree.put(KEY, OLD);
        stalled = caller.advance(step);
        for (int i = 0; replacesLeaf && i < ChunkLimits.SMALLEST; i++) {
          tree.put(NEIGHBOUR, NEIGHBOUR);
        }
        tree.put(KEY, NEW);
        reclaimer.flush();
        caller.finish();
        assertEquals(replacesLeaf ? 2 : 1, ByteTreeShape.of(tree).assertTidy().entries);
      }
    }
  }

  private static void assertOldOrNew(byte @Nullable [] value) {
    assertTrue(Arrays.equals(value, OLD) || Arrays.equals(value, NEW));
  }

  private static byte[] value(int filler) {
    byte[] value = new byte[LeafEntry.MAX_INLINE + 1];
    Arrays.fill(value, (byte) filler);
    return value;
  }
}
