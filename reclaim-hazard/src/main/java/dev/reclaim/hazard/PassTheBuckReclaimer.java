package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.hazard.HandOffCell.Content;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.LongAdder;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Pass the Buck: Herlihy, Luchangco, Martin and Moir, <i>Nonblocking Memory Management Support for
 * Dynamic-Sized Data Structures</i> (2005).
 *
 * <p>Each slot is a post with a hand-off cell. To liberate a set of nodes, a thread visits every
 * post in ascending order. A node that is posted there is left in the post's cell, and a node found
 * in a cell whose post has moved on joins the set. What survives all posts is free. So no thread
 * keeps a guarded node: whoever comes by next takes over. Liberating is wait-free, with at most
 * three CAS attempts for each post.
 *
 * <p>Departures: the {@linkplain HandOffCell cell's version}, and the asymmetric {@link Fence}.
 */
final class PassTheBuckReclaimer extends AbstractReclaimer<PassTheBuckReclaimer.PostGuard> {
  private final Fence fence;
  private final LongAdder handOffs = new LongAdder();

  PassTheBuckReclaimer(Settings settings, Fence fence) {
    super(settings, false);
    this.fence = fence;
  }

  @Override
  protected PostGuard newGuard() {
    return new PostGuard();
  }

  @Override
  protected void addCounters(Map<String, Long> counters) {
    fence.addTo(counters);
    counters.put("hand-offs", handOffs.sum());
  }

  /** Each guard has a threshold of its own nodes and one from each post; each cell has one more. */
  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    long guards = guardCount();
    long posts = guards * Guard.SLOTS;
    return OptionalLong.of(guards * (retireThreshold() + posts) + posts);
  }

  final class PostGuard extends PointerGuard {
    private final HandOffCell[] cells = new HandOffCell[SLOTS];

    /** The set being liberated, with each node's pool. Empty between collections. */
    private final Long2ObjectHashMap<NodePool> escaping = new Long2ObjectHashMap<>();

    PostGuard() {
      super(PassTheBuckReclaimer.this, PassTheBuckReclaimer.this.fence);
      Arrays.setAll(cells, post -> new HandOffCell(() -> slots.get(post)));
    }

    /** Runs even with nothing retired, or nodes would stay in the cells after a flush. */
    @Override
    protected void collect() {
      RetireList retired = retired();
      // Nodes from the cells need no fence: the thread that first liberated them made one.
      if (!retired.isEmpty() && !fence.beforeScan()) {
        return;
      }
      tick(); // Only so that the statistics can tell which open guard is oldest.
      for (; !retired.isEmpty(); retired.removeOldest()) {
        takeOn(retired.oldestNode(), retired.oldestPool());
      }
      // The count is read again after each guard: a node taken from a cell may have been retired
      // after this scan began, and be guarded by a guard that was added since.
      for (int i = 0, guards = guardsToScan(); i < guards; i++, guards = guardCount()) {
        for (HandOffCell cell : guard(i).cells) {
          visit(cell);
        }
      }
      freeEscaped();
    }

    private void visit(HandOffCell cell) {
      // The cell first: its node was handed off before the post is read, so if the post then shows
      // anything else, it has let go of that node.
      Content seen = cell.content();
      long posted = cell.posted();
      NodePool pool = posted == Ref.NULL ? null : escaping.get(posted);
      if (pool != null) {
        Content displaced = cell.handOff(seen, posted, pool);
        if (displaced != null) {
          handOffs.increment();
          escaping.remove(posted);
          takeOn(displaced.node, displaced.pool);
        }
      } else if (seen.node != Ref.NULL && seen.node != posted && cell.tryEmpty(seen)) {
        takeOn(seen.node, seen.pool);
      }
    }

    /** Drops the nodes of closed pools, whose addresses may by now be those of other nodes. */
    private void takeOn(long node, @Nullable NodePool pool) {
      if (pool != null && canUse(pool)) {
        escaping.put(node, pool);
      }
    }

    private void freeEscaped() {
      Long2ObjectHashMap<NodePool>.EntryIterator nodes = escaping.entrySet().iterator();
      while (nodes.hasNext()) {
        nodes.next();
        free(nodes.getValue(), nodes.getLongKey());
      }
      escaping.clear();
    }
  }
}
