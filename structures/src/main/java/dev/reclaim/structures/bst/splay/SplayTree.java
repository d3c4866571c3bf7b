package dev.reclaim.structures.bst.splay;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.SelfAdjustingMap;
import dev.reclaim.structures.bst.shared.NodeView;
import dev.reclaim.structures.bst.shared.NodeView.Role;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.SearchTree;
import dev.reclaim.structures.bst.shared.TreeNode;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;
import java.util.function.LongConsumer;
import org.agrona.concurrent.Agent;

/**
 * A self-adjusting tree after Sueki, <i>Lock-free Self-adjusting Binary Search Tree</i>. Operations
 * count accesses, and a {@linkplain SplayRestructurer background agent} rotates.
 *
 * <p>A node's key and value never change, nor does whether it is a tombstone. Every update and
 * every rotation is one {@link ChainSwap}, which replaces up to three nodes by copies. An unmarked
 * node is in the tree, and the range of keys that lead to it never shrinks. An update linearizes
 * when the link swings, and a search when it reads its last link. The thread that began a swap
 * retires its descriptor, and the old nodes or else the copies.
 *
 * <p>A removed node with two children stays as a tombstone, and is unlinked by the removal or the
 * rotation that takes a child from it. So there are fewer tombstones than entries, agent or not.
 *
 * <p>The protocol is our own, since the thesis's loses updates: see {@code
 * docs/design/splay-tree.md}.
 */
public abstract class SplayTree extends SearchTree implements SelfAdjustingMap {
  private static final String NAME = "splay-bst";

  /** The rotations that may await reclamation in a tree of any capacity, however small. */
  private static final long LEAST_ROTATIONS = 128;

  static {
    Preload.classes(
        ChainSwap.class, FreshNodes.class, SplayEditor.class, SplayNode.class, SplayPath.class);
  }

  private final NodePool nodes;
  private final NodePool swaps;
  private final NodePool rotations;
  private final long sentinel;
  private final SplayEditor editor;
  private final SplaySignals signals = new SplaySignals();
  private final SplayRestructurer restructurer;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  protected SplayTree(Reclaimer reclaimer, long capacity) {
    super(ChainSwap.SLOTS, 1);
    Capacity.check(NAME, capacity);
    // Rotations take their descriptors from a pool of their own. When all of those await
    // reclamation the agent stops, so its garbage cannot take the room of entries.
    long unreclaimedRotations = LEAST_ROTATIONS + capacity / 8;
    // There is room for the entries, as many tombstones, and the copies that rotations make.
    // Entries may fill all of it, so the reserves are sized to remove that many: each removal takes
    // a swap, and at most half of them take a tombstone.
    long room = 2 * capacity + ChainSwap.MAX_LENGTH * unreclaimedRotations + SLACK;
    PoolFamily family = new PoolFamily();
    try {
      rotations =
          family.add(reclaimer.pool(NAME + " rotations", ChainSwap.SIZE, unreclaimedRotations));
      nodes =
          family.add(
              reclaimer
                  .pool(NAME + " nodes", SplayNode.SIZE, room)
                  .reserve(room / 2)
                  .alignment(SplayNode.SIZE));
      swaps =
          family.add(
              reclaimer.pool(NAME + " swaps", ChainSwap.SIZE, capacity + SLACK).reserve(room));
      sentinel = TreeNode.newSentinel(nodes);
      editor = new SplayEditor(nodes, swaps, rotations);
      restructurer =
          new SplayRestructurer(rotations, sentinel, editor, signals, this::countedEntries);
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  public Agent restructurer() {
    enter().close();
    return restructurer;
  }

  @Override
  protected NodePool pool() {
    return nodes;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    SplayPath path = SplayPath.of(guard);
    long node = path.seekToRead(guard, sentinel, key);
    return arrive(path, key, node) && found.set(key, SplayNode.value(node));
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    SplayPath path = SplayPath.of(guard);
    while (true) {
      boolean present = arrive(path, key, path.seek(guard, sentinel, key));
      if (present ? !update.appliesTo(SplayNode.value(path.tip()), expected) : !update.inserts()) {
        return Outcome.UNCHANGED;
      }
      if (update.removes()) {
        if (editor.remove(guard, path)) {
          return Outcome.REMOVED;
        }
      } else if (editor.store(guard, path, key, value)) {
        signals.reached(key, path.depth());
        return present ? Outcome.REPLACED : Outcome.INSERTED;
      }
    }
  }

  /**
   * Counts a search that has ended at this node or empty link, and tells whether it is an entry.
   */
  private boolean arrive(SplayPath path, long key, long node) {
    signals.searched(path, key);
    return !OpWord.isNull(node) && !SplayNode.isTombstone(node);
  }

  SplayEditor editor() {
    return editor;
  }

  @Override
  protected long sentinel() {
    return sentinel;
  }

  @Override
  protected boolean read(Guard guard, NodeView view) {
    long node = view.node;
    view.stamp = TreeNode.op(node);
    view.set(
        SplayNode.isTombstone(node) ? Role.TOMBSTONE : Role.ENTRY,
        TreeNode.key(node),
        SplayNode.value(node),
        TreeNode.left(node),
        TreeNode.right(node));
    return OpWord.isIdle(view.stamp) && unchanged(view);
  }

  @Override
  protected boolean unchanged(NodeView view) {
    return TreeNode.op(view.node) == view.stamp;
  }

  /** A marked node needs no help here: the next descent meets the claim above it. */
  @Override
  protected void help(Guard guard, long parent, long node) {
    ChainSwap.help(guard, node);
  }

  @Override
  protected void free(long node, LongConsumer links) {
    links.accept(TreeNode.left(node));
    links.accept(TreeNode.right(node));
    nodes.free(node);
  }

  @Override
  public void close() {
    nodes.close(() -> freeSubtree(TreeNode.right(sentinel)), swaps, rotations);
  }
}
