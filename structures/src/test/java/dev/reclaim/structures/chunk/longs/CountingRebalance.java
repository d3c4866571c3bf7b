package dev.reclaim.structures.chunk.longs;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import dev.reclaim.structures.chunk.shared.ChunkPool;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Counts the kinds of change in each committed rebalance, for the two maps that are nested here.
 */
@SuppressWarnings("EnumOrdinal")
final class CountingRebalance extends LongRebalance {
  private static final int KINDS = Reshaping.values().length;
  private static final GuardLocal<CountingRebalance> TREE =
      new GuardLocal<>(() -> new CountingRebalance(new LongTreePath()));
  private static final GuardLocal<CountingRebalance> LIST =
      new GuardLocal<>(() -> new CountingRebalance(new ListPath()));

  private AtomicLongArray tally;
  private int changes;
  private boolean thawing;

  static final class CountingTree extends LongTree {
    private final AtomicLongArray tally = new AtomicLongArray(KINDS);

    CountingTree(Reclaimer reclaimer, long capacity, ChunkLimits limits) {
      super(reclaimer, capacity, limits);
    }

    @Override
    LongRebalance rebalance(Guard guard) {
      return guard.local(TREE).countingIn(tally);
    }
  }

  static final class CountingList extends LongList {
    private final AtomicLongArray tally = new AtomicLongArray(KINDS);

    CountingList(Reclaimer reclaimer, long capacity, ChunkLimits limits) {
      super(reclaimer, capacity, limits);
    }

    @Override
    LongRebalance rebalance(Guard guard) {
      return guard.local(LIST).countingIn(tally);
    }
  }

  private CountingRebalance(LongPath path) {
    super(path);
  }

  /** Returns how many of a counting map's committed rebalances included this kind of change. */
  static long count(ChunkedMap map, Reshaping change) {
    AtomicLongArray tally = map instanceof CountingTree t ? t.tally : ((CountingList) map).tally;
    return tally.get(change.ordinal());
  }

  private CountingRebalance countingIn(AtomicLongArray mapsTally) {
    tally = mapsTally;
    return this;
  }

  @Override
  public void begin(boolean mayGrow) {
    super.begin(mayGrow);
    changes = 0;
  }

  @Override
  public void build(Guard guard, ChunkPool pool) {
    super.build(guard, pool);
    note(Reshaping.of(isBranch(), isJoined(), right() != Ref.NULL));
  }

  @Override
  protected void loadNewRoot() {
    note(Reshaping.ROOT_GROWTH);
    super.loadNewRoot();
  }

  @Override
  protected long child(int index) {
    note(Reshaping.ROOT_COLLAPSE);
    return super.child(index);
  }

  @Override
  public boolean thaw(Guard guard, ChunkPool pool, long chunk) {
    thawing = true;
    try {
      return super.thaw(guard, pool, chunk);
    } finally {
      thawing = false;
    }
  }

  @Override
  public boolean commit(Guard guard, ChunkPool pool, long link, long old, long replacement) {
    boolean committed = super.commit(guard, pool, link, old, replacement);
    if (thawing) {
      note(Reshaping.THAW);
    }
    for (int kind = 0; committed && kind < KINDS; kind++) {
      tally.addAndGet(kind, changes >> kind & 1);
    }
    return committed;
  }

  private void note(Reshaping change) {
    changes |= 1 << change.ordinal();
  }
}
