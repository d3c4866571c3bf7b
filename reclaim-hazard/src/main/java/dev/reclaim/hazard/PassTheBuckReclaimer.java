package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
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
 * <p>Departure: the paper's cell is a double-width (value, version). Ours is one reference to an
 * immutable {@link HandOff}, which fits a 64-bit CAS, and its identity is the version. Every change
 * installs a new object, emptying included, and the garbage collector cannot reuse an object while
 * a thread still holds it to compare against. So the version cannot wrap at all, however long a
 * thread sleeps. Only a hand-off allocates, and that needs a node to be guarded as it is liberated.
 */
final class PassTheBuckReclaimer extends AbstractReclaimer<PassTheBuckReclaimer.PostGuard> {
  private static final int MAX_ATTEMPTS = 3;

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

  /** A cell's content. Compared by identity. */
  private static final class HandOff {
    final long node;
    final @Nullable NodePool pool;

    HandOff(long node, @Nullable NodePool pool) {
      this.node = node;
      this.pool = pool;
    }
  }

  final class PostGuard extends PointerGuard {
    private final AtomicReferenceArray<HandOff> cells = new AtomicReferenceArray<>(SLOTS);

    /** The set being liberated, with each node's pool. Empty between collections. */
    private final Long2ObjectHashMap<NodePool> escaping = new Long2ObjectHashMap<>();

    PostGuard() {
      super(PassTheBuckReclaimer.this, PassTheBuckReclaimer.this.fence);
      for (int post = 0; post < SLOTS; post++) {
        cells.setPlain(post, new HandOff(Ref.NULL, null));
      }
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
        for (int post = 0; post < SLOTS; post++) {
          visit(guard(i), post);
        }
      }
      freeEscaped();
    }

    private void visit(PostGuard owner, int post) {
      // The cell first: its node was handed off before the post is read, so if the post then shows
      // anything else, it has let go of that node.
      HandOff seen = owner.cells.get(post);
      long posted = owner.slots.get(post);
      NodePool pool = posted == Ref.NULL ? null : escaping.get(posted);
      if (pool != null) {
        handOff(owner, post, seen, new HandOff(posted, pool));
      } else if (seen.node != Ref.NULL
          && seen.node != posted
          && owner.cells.compareAndSet(post, seen, new HandOff(Ref.NULL, null))) {
        takeOn(seen.node, seen.pool);
      }
    }

    /**
     * Leaves a posted node in the post's cell, unless the post turns out not to be guarding it.
     *
     * <p>The first failed CAS may be due to a thread that read the post long ago. Any later one is
     * due to a thread that read the cell, and so the post, after this visit began. If it put a node
     * there, the post held that other node. If the cell changes a third time, either the second or
     * the third change put one there, since only a full cell is ever emptied. So the post has not
     * held our node throughout, and whoever posted it after the unlink will fail to confirm it.
     */
    private void handOff(PostGuard owner, int post, HandOff first, HandOff ours) {
      HandOff seen = first;
      for (int attempt = 1; !owner.cells.compareAndSet(post, seen, ours); attempt++) {
        seen = owner.cells.get(post);
        if (attempt == MAX_ATTEMPTS
            || (attempt == 2 && seen.node != Ref.NULL)
            || owner.slots.get(post) != ours.node) {
          return;
        }
      }
      handOffs.increment();
      escaping.remove(ours.node);
      takeOn(seen.node, seen.pool);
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
