package dev.reclaim.structures.chunk.longs;

class ChunkedListMapTest extends ChunkConformance {
  ChunkedListMapTest() {
    super(Kind.LIST);
  }

  /** Enough for four chunks. */
  @Override
  protected int keyRange() {
    return 10;
  }
}
