package dev.reclaim.structures.chunk;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;

/** One map's supply of chunks, their limits, and the tally of what has been done with them. */
final class ChunkPool {
  /** Room for replacements, which exist side by side with what they replace. */
  private static final int HEADROOM = 64;

  /** A removal takes at most two chunks a level, so this serves many at once. */
  private static final int RESERVE = 1024;

  final NodePool nodes;
  final Limits limits;
  private final Map<Change, LongAdder> tally = new EnumMap<>(Change.class);

  ChunkPool(Reclaimer reclaimer, String name, Limits limits, long chunks) {
    this.limits = limits;
    this.nodes =
        reclaimer
            .pool(name, limits.chunkBytes(), chunks + HEADROOM)
            .alignment(Chunk.LINE)
            .reserve(RESERVE)
            .build();
    for (Change change : Change.values()) {
      tally.put(change, new LongAdder());
    }
  }

  /** Returns a new root link, to one empty leaf that answers for every key. */
  long newRoot() {
    long root = nodes.newRoot(Long.BYTES);
    try (Guard guard = nodes.enter()) {
      long leaf = guard.allocate(nodes);
      Leaf.build(leaf, Long.MIN_VALUE, Long.MAX_VALUE, new Entries(), 0, 0);
      Memory.setVolatile(root, leaf);
    }
    return root;
  }

  /** Returns the number of committed rebalances that included this kind of change. */
  LongAdder tally(Change change) {
    return Objects.requireNonNull(tally.get(change));
  }
}
