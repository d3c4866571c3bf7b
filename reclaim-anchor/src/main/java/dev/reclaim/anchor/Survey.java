package dev.reclaim.anchor;

import dev.reclaim.NodePool;
import dev.reclaim.internal.scheme.SortedLongs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one scan saw of the guards. It speaks only for nodes retired before it. Not thread-safe. */
final class Survey {
  private final List<Stall> stalls = new ArrayList<>();
  private final SortedLongs hazards = new SortedLongs();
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
    guard.hazards.copyTo(hazards);
  }

  /** Ends the adding, and makes the survey ready for questions. */
  void finish() {
    hazards.sort();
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
    return hazards.contains(node);
  }
}
