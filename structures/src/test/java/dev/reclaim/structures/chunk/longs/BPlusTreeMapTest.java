package dev.reclaim.structures.chunk.longs;

class BPlusTreeMapTest extends ChunkConformance {
  BPlusTreeMapTest() {
    super(Kind.TREE);
  }

  /** Enough for three levels, so that branches split and join too. */
  @Override
  protected int keyRange() {
    return 18;
  }
}
