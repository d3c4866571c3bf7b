package dev.reclaim.structures.hash.segmented;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;

/** What a table at rest consists of. Taking a census checks the table's invariants. */
record Census(int entries, int segments, int frozenBuckets, int deepest) {
  static Census of(SegmentTable table, SegmentShape shape) {
    int entries = 0;
    int segments = 0;
    int frozen = 0;
    int deepest = 0;
    try (Guard guard = table.blocks.enter()) {
      long hash = 0;
      do {
        long branch = table.find(guard, hash);
        int depth = Trie.depth(branch);
        deepest = Math.max(deepest, depth);
        if (!Trie.isEmpty(branch)) {
          segments++;
          entries += Segment.count(branch);
          frozen += check(branch, hash, shape);
        }
        hash = Segment.hashAfterBucket(hash, depth, 1);
      } while (hash != 0);
    }
    return new Census(entries, segments, frozen, deepest);
  }

  /** Each entry is in its own bucket under its own tag, and no other cell is claimed. */
  private static int check(long segment, long firstHash, SegmentShape shape) {
    long prefix = ~(-1L >>> Segment.depth(segment));
    int claimed = 0;
    int frozen = 0;
    for (int i = 0; i < Segment.buckets(segment) + Bucket.WINDOW - 1; i++) {
      long bucket = Segment.bucketAt(segment, i);
      long control = Bucket.control(bucket);
      claimed += shape.cells() - Bucket.freeCells(bucket);
      frozen += Bucket.isFrozen(control) ? 1 : 0;
      for (long left = Bucket.members(control); left != 0; left &= left - 1) {
        long cell = Long.lowestOneBit(left);
        long hash = Entry.hash(Bucket.entry(bucket, cell));
        assertEquals(firstHash, hash & prefix, "the top bits of an entry's hash");
        assertEquals(bucket, Segment.bucketOf(segment, hash), "an entry's bucket");
        long candidates =
            Bucket.matchesAtHome(bucket, control, hash) | Bucket.matchesAway(control, hash);
        assertEquals(cell, candidates & cell, "an entry's tag");
      }
    }
    assertEquals(Segment.count(segment), claimed, "claimed cells");
    return frozen;
  }
}
