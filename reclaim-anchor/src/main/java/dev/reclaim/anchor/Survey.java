package dev.reclaim.anchor;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** What one scan saw of the guards. It speaks only for nodes retired before it. Not thread-safe. */
final class Survey {
  private final List<Stall> stalls = new ArrayList<>();
  private final LongHashSet hazards = new LongHashSet();
  private long oldestRunning;

  void clear() {
    stalls.clear();
    hazards.clear();
    oldestRunning = Long.MAX_VALUE;
  }

  void addRunning(long timestamp) {
    oldestRunning = Math.min(oldestRunning, timestamp);
  }

  void addStall(Stall stall) {
    stalls.add(stall);
  }

  void addHazards(ReadingGuard guard) {
    for (int slot = 0; slot < Guard.SLOTS; slot++) {
      long node = guard.hazard(slot);
      if (node != Ref.NULL) {
        hazards.add(node);
      }
    }
  }

  boolean runningGuardMayHold(long retirement) {
    return Retirement.latest(retirement) >= oldestRunning;
  }

  @Nullable Stall stallHolding(NodePool pool, long birth, long retirement) {
    for (int i = 0; i < stalls.size(); i++) {
      if (stalls.get(i).holds(pool, birth, retirement)) {
        return stalls.get(i);
      }
    }
    return null;
  }

  boolean hasStall(long id) {
    for (int i = 0; i < stalls.size(); i++) {
      if (stalls.get(i).id == id) {
        return true;
      }
    }
    return false;
  }

  boolean hasHazard(long node) {
    return !hazards.isEmpty() && hazards.contains(node);
  }
}
