package dev.reclaim.bench.mechanism;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.bench.workload.SharedWord;

/** A word in a node, which a reader reaches from a root. */
final class ProtectedWord implements SharedWord {
  private final NodePool nodes;
  private final long root;

  ProtectedWord(Reclaimer reclaimer) {
    nodes = reclaimer.pool("word", Long.BYTES, 1 << 20).build();
    root = nodes.newRoot(Long.BYTES);
    try (Guard guard = nodes.enter()) {
      long node = guard.allocate(nodes);
      Memory.setPlain(node, VALUE);
      Memory.setVolatile(root, node);
    }
  }

  @Override
  public long read() {
    try (Guard guard = nodes.enter()) {
      return Memory.getPlain(guard.protect(0, root));
    }
  }

  @Override
  public void close() {
    nodes.close();
  }
}
