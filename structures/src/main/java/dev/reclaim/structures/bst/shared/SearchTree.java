package dev.reclaim.structures.bst.shared;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.AbstractOrderedLongMap;
import dev.reclaim.structures.support.Batch;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Preload;
import java.util.function.LongConsumer;
import org.agrona.collections.LongArrayList;

/**
 * Gives a binary search tree its ordered navigation and its teardown, neither of which recurses.
 * The tree supplies a way to look at one node, and keeps its layout and its protocol to itself.
 */
public abstract class SearchTree extends AbstractOrderedLongMap {
  /** Room for the operations under way in a tree of any capacity, however small. */
  protected static final long SLACK = 1024;

  static {
    Preload.classes(
        ChildSwap.class, NodeView.class, OpWord.class, OrderedWalk.class, TreeNode.class);
  }

  /** Slots below this one are left to {@link #read} and {@link #help}. */
  final int firstWalkSlot;

  /** The slots that each {@link NodeView} gets. There must be room for four views. */
  final int slotsPerNode;

  protected SearchTree(int firstWalkSlot, int slotsPerNode) {
    this.firstWalkSlot = firstWalkSlot;
    this.slotsPerNode = slotsPerNode;
  }

  /**
   * Describes a pool for descriptors or the like, of which an update takes one. Its reserve has one
   * for every entry, so that the tree can be emptied even while a stalled reader lets nothing be
   * freed.
   */
  public static NodePool.Builder scratchPool(
      Reclaimer reclaimer, String name, int size, long entries) {
    long room = entries + SLACK;
    return reclaimer.pool(name, size, room).reserve(room);
  }

  /** Returns the sentinel, a root whose right link holds the tree. */
  protected abstract long sentinel();

  /**
   * Fills in the view of {@code view.node}, which is protected or is the sentinel.
   *
   * @return true if the view shows the node at a moment when it was in the tree; false if an
   *     operation was in the way
   */
  protected abstract boolean read(Guard guard, NodeView view);

  /** Tells, by a volatile read, whether the node is still in the tree just as it was viewed. */
  protected abstract boolean unchanged(NodeView view);

  /**
   * Helps along whatever kept a node from being read. The walk then starts again, so any slot may
   * be overwritten once these two nodes are no longer needed.
   *
   * @param parent the node's parent when it was reached, or the sentinel for the sentinel itself
   */
  protected abstract void help(Guard guard, long parent, long node);

  /** In a teardown, passes both of a node's links to {@code links} and frees all that it owns. */
  protected abstract void free(long node, LongConsumer links);

  /** In a teardown, frees the subtree that a link names. */
  protected final void freeSubtree(long top) {
    LongArrayList pending = new LongArrayList();
    LongConsumer links = pending::addLong;
    for (links.accept(top); !pending.isEmpty(); ) {
      long link = pending.popLong();
      if (!NodeView.isEmpty(link)) {
        free(link, links);
      }
    }
  }

  /** Gives back a node that was never published, if the operation got as far as allocating it. */
  protected static void discardIfAny(Guard guard, NodePool pool, long node) {
    if (node != Ref.NULL) {
      guard.discard(pool, node);
    }
  }

  @Override
  protected final void collect(Guard guard, long from, long to, Batch batch) {
    OrderedWalk walk = OrderedWalk.ascending(guard, from, to);
    boolean room = true;
    while (room && walk.advance(this, guard)) {
      room = batch.add(walk.key(), walk.value());
    }
  }

  @Override
  protected final boolean findFloor(Guard guard, long key, Found found) {
    OrderedWalk walk = OrderedWalk.descending(guard, key, Long.MIN_VALUE);
    return walk.advance(this, guard) && found.set(walk.key(), walk.value());
  }
}
