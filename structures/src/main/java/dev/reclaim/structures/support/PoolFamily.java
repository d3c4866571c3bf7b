package dev.reclaim.structures.support;

import dev.reclaim.NodePool;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds the pools of one structure, and closes them again if its constructor fails. Not
 * thread-safe.
 */
public final class PoolFamily {
  private final List<NodePool> pools = new ArrayList<>();

  /** Builds one more pool. */
  public NodePool add(NodePool.Builder builder) {
    NodePool pool = builder.build();
    pools.add(pool);
    return pool;
  }

  /** Closes the pools of a structure that could not be completed, and that no user can close. */
  public void abandon() {
    for (int i = 0; i < pools.size(); i++) {
      pools.get(i).close();
    }
  }
}
