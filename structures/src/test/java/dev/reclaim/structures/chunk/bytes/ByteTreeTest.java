package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.testkit.OrderedByteMapConformance;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;

/** The kit's suite, on the smallest chunks. */
class ByteTreeTest extends OrderedByteMapConformance {
  private boolean runsOutOfMemory;

  @Override
  protected OrderedByteMap createMap(Reclaimer reclaimer, long budgetBytes) {
    return new ByteTree(reclaimer, budgetBytes, ChunkLimits.of(ChunkLimits.SMALLEST));
  }

  @Override
  protected List<Integer> valueLengths() {
    int longest = LeafEntry.MAX_INLINE;
    return List.of(8, longest + 1, longest, 24, 600, longest + 1, 100);
  }

  /** Enough keys for three levels. */
  @Override
  protected int keyRange() {
    return 16;
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Override
  protected boolean allocatesNoHeap() {
    return true;
  }

  @Override
  protected void checkMapAtRest(ByteMap map) {
    ByteTreeShape shape = ByteTreeShape.of((ByteTree) map);
    if (!runsOutOfMemory) {
      shape.assertTidy();
    }
  }

  @BeforeEach
  void noteTest(TestInfo info) {
    runsOutOfMemory = info.getTestMethod().orElseThrow().getName().startsWith("losesNothingWhen");
  }
}
