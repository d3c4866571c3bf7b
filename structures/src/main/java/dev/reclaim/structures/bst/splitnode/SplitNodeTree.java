package dev.reclaim.structures.bst.splitnode;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.NodeView;
import dev.reclaim.structures.bst.shared.NodeView.Role;
import dev.reclaim.structures.bst.shared.SearchTree;
import dev.reclaim.structures.bst.splitnode.SplitSearch.Goal;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.Found;
import dev.reclaim.structures.support.Outcome;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import dev.reclaim.structures.support.Update;
import java.util.function.LongConsumer;

/**
 * The split-node tree of Howley's thesis on non-blocking internal search trees, as a map. It is not
 * balanced: sorted input makes it a list.
 *
 * <p>A {@linkplain SplitNode node} is one word that names immutable {@linkplain SplitContents
 * contents}, so one CAS changes all of it. An insertion or a new value linearizes at that CAS. A
 * removal linearizes when it marks a node with at most one child, which is then excised from its
 * parent, or else when its {@link SplitRelocation} reaches the node. A search linearizes when it
 * reads the last node's word; if it misses, it checks that no key has moved up to where it last
 * turned right. Whoever replaces contents retires them, and whoever excises a node retires it.
 *
 * <p>Departures from the thesis: contents carry a value, a removal finds the key and its successor
 * in one descent, and lookups and scans step over marked nodes, so that they need not allocate.
 */
public abstract class SplitNodeTree extends SearchTree {
  private static final String NAME = "split-node-bst";

  /** A node takes one slot, and what its word names takes the next. */
  private static final int SLOTS_PER_NODE = 2;

  // A search uses three pairs of slots. These two are for a removal's own fresh records.
  private static final int RELOCATION_SLOT = 3 * SLOTS_PER_NODE;
  private static final int NEW_CONTENTS_SLOT = RELOCATION_SLOT + 1;

  /** The pair of slots that an ordered walk leaves free. */
  private static final int SPARE_SLOT = 0;

  static {
    Preload.classes(SplitContents.class, SplitNode.class, SplitSearch.class);
  }

  private final NodePool nodes;
  private final NodePool contentsPool;
  private final NodePool relocationPool;
  private final SplitRelocation relocations;
  private final long sentinel;

  /** Creates an empty map with room for {@code capacity} entries, from 1 to 2<sup>30</sup>. */
  protected SplitNodeTree(Reclaimer reclaimer, long capacity) {
    super(SPARE_SLOT + SLOTS_PER_NODE, SLOTS_PER_NODE);
    Capacity.check(NAME, capacity);
    PoolFamily family = new PoolFamily();
    try {
      nodes = family.add(reclaimer.pool(NAME + " nodes", SplitNode.SIZE, capacity));
      // A removal copies contents at most twice, so the reserve lasts even if nothing can be freed.
      contentsPool =
          family.add(
              reclaimer
                  .pool(NAME + " contents", SplitContents.SIZE, capacity + SLACK)
                  .reserve(2 * capacity + SLACK)
                  .alignment(SplitContents.SIZE));
      relocationPool =
          family.add(scratchPool(reclaimer, NAME + " relocations", SplitRelocation.SIZE, capacity));
      relocations = new SplitRelocation(relocationPool, contentsPool);
      sentinel = nodes.newRoot(SplitNode.SIZE);
      try (Guard guard = nodes.enter()) {
        SplitNode.init(
            sentinel, SplitContents.init(guard.allocate(contentsPool), 0, 0, NULL, NULL));
      }
    } catch (RuntimeException | Error e) {
      family.abandon();
      throw e;
    }
  }

  @Override
  protected NodePool pool() {
    return nodes;
  }

  @Override
  protected boolean lookup(Guard guard, long key, Found found) {
    long contents = search(guard, key, Goal.LOOKUP).holderContents;
    return contents != NULL && found.set(key, SplitContents.value(contents));
  }

  @Override
  protected Outcome update(Guard guard, Update update, long key, long expected, long value) {
    while (true) {
      SplitSearch at = search(guard, key, update.removes() ? Goal.REMOVE : Goal.STORE);
      if (at.holder == NULL) {
        if (!update.inserts()) {
          return Outcome.UNCHANGED;
        }
        if (insert(guard, at, key, value)) {
          return Outcome.INSERTED;
        }
      } else if (!update.appliesTo(SplitContents.value(at.holderContents), expected)) {
        return Outcome.UNCHANGED;
      } else if (update.removes()) {
        if (at.holder == at.last ? mark(guard, at) : relocate(guard, at)) {
          return Outcome.REMOVED;
        }
      } else if (setValue(guard, at, key, value)) {
        return Outcome.REPLACED;
      }
    }
  }

  private SplitSearch search(Guard guard, long key, Goal goal) {
    SplitSearch result = guard.local(SplitSearch.LOCAL);
    boolean done;
    do {
      done = trySearch(guard, key, goal, result);
    } while (!done);
    return result;
  }

  /**
   * Descends once; returns false if it must start again. The three pairs of slots take turns to
   * protect the node in hand, the last left turn and the last right turn. The parent is one of
   * those.
   */
  private boolean trySearch(Guard guard, long key, Goal goal, SplitSearch result) {
    int slot = 0;
    int leftTurnSlot = SLOTS_PER_NODE;
    int rightTurnSlot = 2 * SLOTS_PER_NODE;
    long parent = sentinel;
    long parentContents = guard.protect(rightTurnSlot + 1, sentinel);
    long lastRight = parent;
    long lastRightContents = parentContents;
    long link = SplitContents.rightLink(parentContents);
    result.setHolder(NULL, NULL);
    result.setEnd(parent, parentContents, NULL, NULL);
    for (long node = guard.protect(slot, link); node != NULL; node = guard.protect(slot, link)) {
      if (guard.mustConfirm() && SplitNode.wordVolatile(parent) != parentContents) {
        return false;
      }
      // Contents or a relocation are retired only after leaving the word, unless it is marked.
      long contents = guard.protect(slot + 1, node);
      if (!SplitNode.isPlain(contents)) {
        long named = Ref.address(contents);
        if (SplitNode.isRelocating(contents)) {
          relocations.help(guard, named, node, lastRight, lastRightContents);
          return false;
        }
        if (SplitNode.wordVolatile(parent) != parentContents) {
          return false;
        }
        if (goal.excises()) {
          excise(guard, parent, parentContents, node, named);
          return false;
        }
        link = SplitContents.onlyChildLink(named);
        continue;
      }
      long nodeKey = SplitContents.key(contents);
      if (key == nodeKey && goal.stopsAt(contents)) {
        result.setHolder(node, contents);
        result.setEnd(node, contents, parent, parentContents);
        return true;
      }
      link = key < nodeKey ? SplitContents.leftLink(contents) : SplitContents.rightLink(contents);
      if (Memory.getPlain(link) == NULL) {
        result.setEnd(node, contents, parent, parentContents);
        break;
      }
      int filled = slot;
      if (key < nodeKey) {
        slot = leftTurnSlot;
        leftTurnSlot = filled;
      } else {
        slot = rightTurnSlot;
        rightTurnSlot = filled;
        lastRight = node;
        lastRightContents = contents;
      }
      parent = node;
      parentContents = contents;
    }
    // A search that went on past the key has found it only if it never turned right again.
    if (lastRight != sentinel && SplitContents.key(lastRightContents) == key) {
      result.setHolder(lastRight, lastRightContents);
    }
    return SplitNode.wordVolatile(lastRight) == lastRightContents;
  }

  private boolean insert(Guard guard, SplitSearch at, long key, long value) {
    long node = NULL;
    long leaf = NULL;
    long copy = NULL;
    try {
      node = guard.allocate(nodes);
      leaf = guard.allocate(contentsPool);
      copy = guard.allocate(contentsPool);
    } finally {
      if (copy == NULL) {
        discardIfAny(guard, contentsPool, leaf);
        discardIfAny(guard, nodes, node);
      }
    }
    SplitNode.init(node, SplitContents.init(leaf, key, value, NULL, NULL));
    boolean onLeft = at.last != sentinel && key < SplitContents.key(at.lastContents);
    SplitContents.withChild(copy, at.lastContents, onLeft, node);
    if (SplitNode.replaceContents(guard, contentsPool, at.last, at.lastContents, copy)) {
      return true;
    }
    guard.discard(contentsPool, leaf);
    guard.discard(nodes, node);
    return false;
  }

  private boolean setValue(Guard guard, SplitSearch at, long key, long value) {
    long copy =
        SplitContents.withEntry(guard.allocate(contentsPool), at.holderContents, key, value);
    return SplitNode.replaceContents(guard, contentsPool, at.holder, at.holderContents, copy);
  }

  private boolean mark(Guard guard, SplitSearch at) {
    if (!SplitNode.compareAndSetWord(at.last, at.lastContents, SplitNode.marked(at.lastContents))) {
      return false;
    }
    exciseLast(guard, at);
    return true;
  }

  /** Moves the entry of the search's last node, the holder's successor, into the holder. */
  private boolean relocate(Guard guard, SplitSearch at) {
    long fresh = guard.allocateFromReserve(contentsPool);
    long relocation = NULL;
    try {
      relocation = guard.allocateFromReserve(relocationPool);
    } finally {
      if (relocation == NULL) {
        guard.discard(contentsPool, fresh);
      }
    }
    long moved = at.lastContents;
    SplitContents.withEntry(
        fresh, at.holderContents, SplitContents.key(moved), SplitContents.value(moved));
    relocations.init(relocation, at.last, moved, at.holderContents, fresh);
    guard.hold(NEW_CONTENTS_SLOT, fresh);
    guard.hold(RELOCATION_SLOT, relocation);
    if (!relocations.run(guard, relocation, at.holder)) {
      return false;
    }
    if (at.parent == at.holder) {
      at.parentContents = fresh;
    }
    exciseLast(guard, at);
    return true;
  }

  /** Sees to it that the search's last node, which is now marked, leaves the tree. */
  private void exciseLast(Guard guard, SplitSearch at) {
    try {
      if (!excise(guard, at.parent, at.parentContents, at.last, at.lastContents)) {
        search(guard, SplitContents.key(at.lastContents), Goal.TIDY);
      }
    } catch (PoolExhaustedException | OutOfMemoryError ignored) {
      // The removal has taken effect and must say so. The next update to pass excises the node.
    }
  }

  private boolean excise(Guard guard, long parent, long parentContents, long node, long contents) {
    long child = Memory.getPlain(SplitContents.onlyChildLink(contents));
    boolean onLeft = SplitContents.left(parentContents) == node;
    long copy = guard.allocateFromReserve(contentsPool);
    SplitContents.withChild(copy, parentContents, onLeft, child);
    if (!SplitNode.replaceContents(guard, contentsPool, parent, parentContents, copy)) {
      return false;
    }
    guard.retire(contentsPool, contents);
    guard.retire(nodes, node);
    return true;
  }

  @Override
  protected long sentinel() {
    return sentinel;
  }

  @Override
  protected boolean read(Guard guard, NodeView view) {
    long contents = guard.protect(view.slot + 1, view.node);
    if (!SplitNode.isPlain(contents)) {
      return false;
    }
    view.stamp = contents;
    view.set(
        Role.ENTRY,
        SplitContents.key(contents),
        SplitContents.value(contents),
        skipMarked(guard, view, SplitContents.left(contents)),
        skipMarked(guard, view, SplitContents.right(contents)));
    return true;
  }

  /**
   * Follows a link past any marked nodes, which stay in place while the viewed node is unchanged.
   */
  private long skipMarked(Guard guard, NodeView view, long link) {
    long child = link;
    while (child != NULL) {
      guard.hold(SPARE_SLOT, child);
      if (!unchanged(view)) {
        break;
      }
      long word = guard.protect(SPARE_SLOT + 1, child);
      if (!SplitNode.isMarked(word) || !unchanged(view)) {
        break;
      }
      child = Memory.getPlain(SplitContents.onlyChildLink(Ref.address(word)));
    }
    return child;
  }

  @Override
  protected boolean unchanged(NodeView view) {
    return SplitNode.wordVolatile(view.node) == view.stamp;
  }

  /** Only a search holds what it takes to help a relocation, so one goes down each side. */
  @Override
  protected void help(Guard guard, long parent, long node) {
    long contents = guard.protect(SPARE_SLOT + 1, parent);
    if (SplitNode.isPlain(contents)) {
      long key = SplitContents.key(contents);
      search(guard, key, Goal.HELP);
      search(guard, key - 1, Goal.HELP);
    }
  }

  @Override
  protected void free(long node, LongConsumer links) {
    long word = SplitNode.wordVolatile(node);
    long named = Ref.address(word);
    // Only an error leaves a relocation in a word.
    long contents = SplitNode.isRelocating(word) ? SplitRelocation.contentsOf(named, node) : named;
    links.accept(SplitContents.left(contents));
    links.accept(SplitContents.right(contents));
    contentsPool.free(contents);
    if (node != sentinel) {
      nodes.free(node);
    }
  }

  @Override
  public void close() {
    nodes.close(() -> freeSubtree(sentinel), contentsPool, relocationPool);
  }
}
