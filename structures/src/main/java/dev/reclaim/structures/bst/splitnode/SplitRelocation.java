package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.structures.bst.shared.AbandonedRelocations;

/**
 * Removes the entry of a split node with two children, the <i>destination</i>, by moving in that of
 * its successor, the <i>source</i>.
 *
 * <p>The descriptor goes into the source's word and then the destination's, and leaves them in the
 * opposite order. If it reaches the destination, which is where the removal linearizes, the source
 * ends up marked. If not, the source gets its contents back. The thread that made the descriptor,
 * its owner, retires it.
 *
 * <p>The descriptor does not name the destination, which a helper at the source could not protect.
 * The successor is the leftmost node to the destination's right, so the helper already holds it: it
 * is where its search last turned right.
 */
final class SplitRelocation {
  static final int SIZE = 48;

  private static final int STATE = 0;
  private static final int SOURCE = 8;
  private static final int SOURCE_CONTENTS = 16;
  private static final int OLD_CONTENTS = 24;
  private static final int NEW_CONTENTS = 32;
  private static final int LATEST_ABANDONED = 40;

  private static final long PENDING = 0;
  private static final long SUCCEEDED = 1;
  private static final long FAILED = 2;

  private final NodePool relocations;
  private final NodePool contentsPool;
  private final AbandonedRelocations abandoned = new AbandonedRelocations();

  SplitRelocation(NodePool relocations, NodePool contentsPool) {
    this.relocations = relocations;
    this.contentsPool = contentsPool;
  }

  /** Fills a fresh descriptor. The old and new contents are the destination's. */
  void init(long relocation, long source, long sourceContents, long oldContents, long newContents) {
    Memory.setPlain(relocation + STATE, PENDING);
    Memory.setPlain(relocation + SOURCE, source);
    Memory.setPlain(relocation + SOURCE_CONTENTS, sourceContents);
    Memory.setPlain(relocation + OLD_CONTENTS, oldContents);
    Memory.setPlain(relocation + NEW_CONTENTS, newContents);
    Memory.setPlain(relocation + LATEST_ABANDONED, abandoned.latest);
  }

  /**
   * Tries a fresh relocation, disposes of its descriptor, and tells whether it succeeded. The
   * caller protects the descriptor, both nodes and all their contents.
   */
  boolean run(Guard guard, long relocation, long destination) {
    long source = Memory.getPlain(relocation + SOURCE);
    long sourceContents = Memory.getPlain(relocation + SOURCE_CONTENTS);
    long oldContents = Memory.getPlain(relocation + OLD_CONTENTS);
    long newContents = Memory.getPlain(relocation + NEW_CONTENTS);
    boolean published;
    boolean succeeded;
    boolean threw = true;
    try {
      published =
          SplitNode.compareAndSetWord(source, sourceContents, SplitNode.relocating(relocation));
      succeeded = published && complete(guard, relocation, destination, oldContents);
      threw = false;
    } finally {
      if (threw) {
        abandoned.latest = relocation;
      }
    }
    if (!published) {
      guard.discard(relocations, relocation);
      guard.discard(contentsPool, newContents);
      return false;
    }
    if (!succeeded) {
      guard.retire(contentsPool, newContents);
    }
    guard.retire(relocations, relocation);
    return succeeded;
  }

  /**
   * Returns, for a teardown, contents with the children of a node whose word names this relocation.
   */
  static long contentsOf(long relocation, long node) {
    boolean isSource = node == Memory.getPlain(relocation + SOURCE);
    return Memory.getPlain(relocation + (isSource ? SOURCE_CONTENTS : NEW_CONTENTS));
  }

  /**
   * Helps the relocation that a search met at {@code node}. Every node and record that is passed in
   * is protected.
   *
   * @param lastRight the node at which the search last turned right
   * @param lastRightContents the plain word that it read there
   */
  void help(Guard guard, long relocation, long node, long lastRight, long lastRightContents) {
    if (node != Memory.getPlain(relocation + SOURCE)) {
      Memory.compareAndSet(relocation + STATE, PENDING, SUCCEEDED);
      leaveDestination(relocation, node);
    } else if (SplitNode.wordVolatile(lastRight) == lastRightContents) {
      if (lastRightContents == Memory.getPlain(relocation + OLD_CONTENTS)
          && Memory.getPlain(relocation + LATEST_ABANDONED) != abandoned.latest) {
        cancel(guard, lastRight, lastRightContents);
      } else {
        complete(guard, relocation, lastRight, lastRightContents);
      }
    }
  }

  /**
   * Keeps a relocation that {@linkplain AbandonedRelocations may have no owner} out of the
   * destination, by giving that a copy of its contents. The next helper then finds that the
   * relocation has failed.
   */
  private void cancel(Guard guard, long destination, long contents) {
    long copy = guard.allocateFromReserve(contentsPool);
    SplitContents.withEntry(
        copy, contents, SplitContents.key(contents), SplitContents.value(contents));
    SplitNode.replaceContents(guard, contentsPool, destination, contents, copy);
  }

  /**
   * Takes a relocation from its source's word to its end, and tells whether it succeeded.
   *
   * @param seen the destination's contents, read no earlier than the relocation's owner read them
   */
  private boolean complete(Guard guard, long relocation, long destination, long seen) {
    long word = SplitNode.relocating(relocation);
    if (stateVolatile(relocation) == PENDING) {
      // The owner protects the old contents while the state is pending, so an equal address means
      // the same contents. Once replaced they never return, and a late CAS fails.
      if (seen == Memory.getPlain(relocation + OLD_CONTENTS)
          && SplitNode.compareAndSetWord(destination, seen, word)) {
        guard.retire(contentsPool, seen);
      }
      boolean arrived = SplitNode.wordVolatile(destination) == word;
      Memory.compareAndSet(relocation + STATE, PENDING, arrived ? SUCCEEDED : FAILED);
    }
    boolean succeeded = stateVolatile(relocation) == SUCCEEDED;
    if (succeeded) {
      leaveDestination(relocation, destination);
    }
    leaveSource(relocation, succeeded);
    return succeeded;
  }

  private static void leaveDestination(long relocation, long destination) {
    long newContents = Memory.getPlain(relocation + NEW_CONTENTS);
    SplitNode.compareAndSetWord(destination, SplitNode.relocating(relocation), newContents);
  }

  private static void leaveSource(long relocation, boolean succeeded) {
    long source = Memory.getPlain(relocation + SOURCE);
    long contents = Memory.getPlain(relocation + SOURCE_CONTENTS);
    long word = succeeded ? SplitNode.marked(contents) : contents;
    SplitNode.compareAndSetWord(source, SplitNode.relocating(relocation), word);
  }

  private static long stateVolatile(long relocation) {
    return Memory.getVolatile(relocation + STATE);
  }
}
