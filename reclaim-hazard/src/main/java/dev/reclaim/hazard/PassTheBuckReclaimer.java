package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.hazard.HandOffCell.Content;
import dev.reclaim.spi.RetireList;
import dev.reclaim.spi.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Pass the Buck: Herlihy, Luchangco, Martin and Moir, <i>Nonblocking Memory Management Support for
 * Dynamic-Sized Data Structures</i> (2005).
 *
 * <p>Each slot is a post with a hand-off cell. To liberate a node, a thread carries it past every
 * post in ascending order. If a post is guarding the node, the thread leaves it in that post's cell
 * and carries on with the node that was there, if any. A node that gets past the last post is free.
 * The thread also picks up each node that lies in a cell whose post has moved on. So no thread
 * keeps a node that another guards: whoever comes by next takes over. Handing off takes at most
 * three CAS attempts for each post that a node passes. The collection around it is not wait-free:
 * its fence may be a system call, and giving nodes back to their pool may retry.
 *
 * <p>Departures:
 *
 * <ul>
 *   <li>The paper carries the whole set of nodes at once. Here one reading of the posts frees the
 *       nodes that none of them guards, and the few others are carried singly. Each node is then in
 *       exactly one place at every step, so an error cannot get it freed twice.
 *   <li>A node at one of the collecting guard's own posts waits for its next collection. The node
 *       whose retire starts a collection usually is, and a hand-off allocates on the heap.
 *   <li>The {@linkplain HandOffCell cell's version}, and the asymmetric {@link Fence}.
 * </ul>
 */
final class PassTheBuckReclaimer extends PointerReclaimer<PassTheBuckReclaimer.PostGuard> {
  private final AtomicLong handOffs = new AtomicLong();

  PassTheBuckReclaimer(Settings settings, Fence fence) {
    super(settings, fence);
  }

  @Override
  protected PostGuard newGuard() {
    return new PostGuard();
  }

  @Override
  protected void addCounters(Map<String, Long> counters) {
    super.addCounters(counters);
    counters.put("hand-offs", handOffs.get());
  }

  /** Each guard has a threshold of its own nodes and one from each post; each cell has one more. */
  @Override
  protected long bound(long live, long threshold, long node) {
    return guardCount() * (threshold + slotCount() * node) + slotCount() * node;
  }

  private HandOffCell cellAt(int post) {
    return guard(post / Guard.SLOTS).cells[post % Guard.SLOTS];
  }

  final class PostGuard extends PointerGuard {
    private final HandOffCell[] cells = new HandOffCell[SLOTS];

    /** The node being carried. It stays here if an error ends the collection, for the next one. */
    private long carried;

    /** That node's pool, or null if none is being carried. */
    private @Nullable NodePool carriedPool;

    PostGuard() {
      super(PassTheBuckReclaimer.this);
      Arrays.setAll(cells, post -> new HandOffCell(() -> slots.get(post)));
    }

    /** Runs even with nothing retired, or nodes would stay in the cells after a flush. */
    @Override
    protected void collect() {
      tick(); // Only so that the statistics can tell which open guard is oldest.
      RetireList retired = retired();
      // Nodes from the cells need no fence: the thread that first liberated them made one.
      if (!retired.isEmpty() && !scan()) {
        return;
      }
      carryFrom(0);
      for (long left = retired.size(); left > 0; left--) {
        if (isAtOwnPost(retired.oldestNode())) {
          retired.moveOldestTo(retired);
        } else {
          NodePool pool = retired.oldestPool();
          carried = retired.oldestNode();
          retired.removeOldest();
          carriedPool = pool;
          carryFrom(0);
        }
      }
      int posts = guardsToScan() * SLOTS;
      for (int post = 0; post < posts; post++) {
        pickUpAt(post);
      }
    }

    private boolean isAtOwnPost(long node) {
      for (HandOffCell cell : cells) {
        if (cell.posted() == node) {
          return true;
        }
      }
      return false;
    }

    private void pickUpAt(int post) {
      HandOffCell cell = cellAt(post);
      // The cell first: its node was handed off before the post is read, so if the post then shows
      // anything else, it has let go of that node.
      Content seen = cell.content();
      if (seen.node != Ref.NULL && seen.node != cell.posted() && cell.tryEmpty(seen)) {
        carried = seen.node;
        carriedPool = seen.pool;
        carryFrom(post + 1);
      }
    }

    private void carryFrom(int firstPost) {
      // The count is read afresh at each post: a node taken from a cell may have been retired after
      // this collection began, and be guarded by a guard that was added since.
      for (int post = firstPost; carriedPool != null; post++) {
        NodePool pool = carriedPool;
        // The address of a closed pool's node may by now be another's, so it must enter no cell.
        if (post == slotCount() || !canUse(pool)) {
          carriedPool = null;
          free(pool, carried);
        } else if (cellAt(post).posted() == carried) {
          handOffTo(cellAt(post), pool);
        }
      }
    }

    private void handOffTo(HandOffCell cell, NodePool pool) {
      Content seen = cell.content();
      Content displaced = cell.posted() == carried ? cell.handOff(seen, carried, pool) : null;
      if (displaced != null) {
        carried = displaced.node;
        carriedPool = displaced.pool;
        handOffs.incrementAndGet();
      }
    }
  }
}
