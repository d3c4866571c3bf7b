package dev.reclaim.structures.support;

import dev.reclaim.BlockPool;
import dev.reclaim.NodePool;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds the pools of one structure, and closes them again if its constructor fails. They form an
 * {@linkplain NodePool.Builder#isolated isolated} family, so a thread that stalls in this structure
 * does not keep the memory of another that has been closed. Not thread-safe.
 */
public final class PoolFamily {
  private final List<NodePool> pools = new ArrayList<>();

  /** Builds one more pool. */
  public NodePool add(NodePool.Builder builder) {
    NodePool pool =
        (pools.isEmpty() ? builder.isolated() : builder.sameFamilyAs(pools.get(0))).build();
    pools.add(pool);
    return pool;
  }

  /** Builds one more pool, of blocks. */
  public BlockPool add(BlockPool.Builder builder) {
    return (BlockPool) add((NodePool.Builder) builder);
  }

  /** Closes the pools of a structure that could not be completed, and that no user can close. */
  public void abandon() {
    for (int i = 0; i < pools.size(); i++) {
      pools.get(i).close();
    }
  }
}
