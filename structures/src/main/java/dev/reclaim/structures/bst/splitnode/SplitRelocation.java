package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;

/**
 * Removes the entry of a split node with two children, the <i>destination</i>, by moving in that of
 * its successor, the <i>source</i>.
 *
 * <p>The descriptor goes into the source's word and then the destination's, and leaves them in the
 * opposite order. So whoever takes it out of the source retires it. If it reaches the destination,
 * which is where the removal linearizes, the source ends up marked. If not, the source gets its
 * contents back.
 *
 * <p>The descriptor does not name the destination, which a helper at the source could not protect.
 * The successor is the leftmost node to the destination's right, so the helper already holds it: it
 * is where its search last turned right.
 */
final class SplitRelocation {
  static final int SIZE = 40;

  private static final int STATE = 0;
  private static final int SOURCE = 8;
  private static final int SOURCE_CONTENTS = 16;
  private static final int OLD_CONTENTS = 24;
  private static final int NEW_CONTENTS = 32;

  private static final long PENDING = 0;
  private static final long SUCCEEDED = 1;
  private static final long FAILED = 2;

  private final NodePool relocations;
  private final NodePool contentsPool;

  SplitRelocation(NodePool relocations, NodePool contentsPool) {
    this.relocations = relocations;
    this.contentsPool = contentsPool;
  }

  /** Fills a fresh descriptor. The old and new contents are the destination's. */
  static void init(
      long relocation, long source, long sourceContents, long oldContents, long newContents) {
    Memory.setPlain(relocation + STATE, PENDING);
    Memory.setPlain(relocation + SOURCE, source);
    Memory.setPlain(relocation + SOURCE_CONTENTS, sourceContents);
    Memory.setPlain(relocation + OLD_CONTENTS, oldContents);
    Memory.setPlain(relocation + NEW_CONTENTS, newContents);
  }

  /**
   * Helps the relocation that a search met at {@code node}. All four are protected.
   *
   * @param lastRight the node at which the search last turned right
   * @param lastRightContents the plain word that it read there
   */
  void help(Guard guard, long relocation, long node, long lastRight, long lastRightContents) {
    if (node != Memory.getPlain(relocation + SOURCE)) {
      Memory.compareAndSet(relocation + STATE, PENDING, SUCCEEDED);
      leaveDestination(relocation, node);
    } else if (SplitNode.wordVolatile(lastRight) == lastRightContents) {
      complete(guard, relocation, lastRight, lastRightContents);
    }
  }

  /**
   * Takes a relocation from its source's word to its end, and tells whether it succeeded.
   *
   * @param seen the destination's contents, read no earlier than the relocation's owner read them
   */
  boolean complete(Guard guard, long relocation, long destination, long seen) {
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
    leaveSource(guard, relocation, succeeded);
    return succeeded;
  }

  private static void leaveDestination(long relocation, long destination) {
    long newContents = Memory.getPlain(relocation + NEW_CONTENTS);
    SplitNode.compareAndSetWord(destination, SplitNode.relocating(relocation), newContents);
  }

  private void leaveSource(Guard guard, long relocation, boolean succeeded) {
    long source = Memory.getPlain(relocation + SOURCE);
    long contents = Memory.getPlain(relocation + SOURCE_CONTENTS);
    long word = succeeded ? SplitNode.marked(contents) : contents;
    if (SplitNode.compareAndSetWord(source, SplitNode.relocating(relocation), word)) {
      if (!succeeded) {
        guard.retire(contentsPool, Memory.getPlain(relocation + NEW_CONTENTS));
      }
      guard.retire(relocations, relocation);
    }
  }

  private static long stateVolatile(long relocation) {
    return Memory.getVolatile(relocation + STATE);
  }
}
