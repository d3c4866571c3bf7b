package dev.reclaim.structures.bst;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.structures.SelfAdjustingMap;
import dev.reclaim.structures.bst.NodeView.Role;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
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
 * <p>The protocol is our own, since the thesis's loses updates: see {@code docs/splay-tree.md}.
 */
public final class SplayBstMap extends SearchTree implements SelfAdjustingMap {
  private static final String NAME = "splay-bst";

  private final NodePool nodes;
  private final NodePool swaps;
  private final long sentinel;
  private final SplayEditor editor;
  private final SplaySignals signals = new SplaySignals();
  private final SplayRestructurer restructurer;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  public SplayBstMap(Reclaimer reclaimer, long capacity) {
    super(ChainSwap.SLOTS, 1);
    Capacity.check(NAME, capacity);
    // Room for a tombstone an entry, and for copies. The reserve is for new tombstones.
    nodes =
        reclaimer
            .pool(NAME + " nodes", SplayNode.SIZE, 2 * capacity + SLACK)
            .reserve(capacity + SLACK)
            .alignment(SplayNode.SIZE)
            .build();
    swaps = newScratchPool(reclaimer, NAME + " swaps", ChainSwap.SIZE, capacity);
    sentinel = TreeNode.newSentinel(nodes);
    editor = new SplayEditor(nodes, swaps);
    restructurer = new SplayRestructurer(nodes, sentinel, editor, signals, this::countedEntries);
  }

  @Override
  public Agent restructurer() {
    enter().close();
    return restructurer;
  }

  @Override
  protected Guard enter() {
    return nodes.enter();
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    SplayPath path = SplayPath.of(guard);
    return find(guard, path, key) && found.set(key, SplayNode.value(path.tip()));
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    SplayPath path = SplayPath.of(guard);
    while (true) {
      boolean present = find(guard, path, key);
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

  /** Leads the path to the key's place, and tells whether an entry is there. */
  private boolean find(Guard guard, SplayPath path, long key) {
    long node = path.seek(guard, sentinel, key);
    boolean present = !OpWord.isNull(node) && !SplayNode.isTombstone(node);
    signals.searched(path, key, present);
    return present;
  }

  SplayEditor editor() {
    return editor;
  }

  @Override
  long sentinel() {
    return sentinel;
  }

  @Override
  boolean read(Guard guard, NodeView view) {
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
  boolean unchanged(NodeView view) {
    return TreeNode.op(view.node) == view.stamp;
  }

  /** A marked node needs no help here: the next descent meets the claim above it. */
  @Override
  void help(Guard guard, long parent, long node) {
    ChainSwap.help(guard, node);
  }

  @Override
  void free(long node, LongConsumer links) {
    links.accept(TreeNode.left(node));
    links.accept(TreeNode.right(node));
    nodes.free(node);
  }

  @Override
  public void close() {
    nodes.close(() -> freeSubtree(TreeNode.right(sentinel)), swaps);
  }
}
