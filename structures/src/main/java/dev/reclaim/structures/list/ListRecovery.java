package dev.reclaim.structures.list;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Recovery;

/**
 * The list's part in recovering from a stalled thread: phases two and three of Braginsky, Kogan and
 * Petrank, <i>Drop the Anchor</i>. The scheme does the first and the last.
 *
 * <p>The paper freezes the whole stretch, copies it, and swaps the copy in with one CAS. Nothing in
 * the stretch can be removed meanwhile, so a pool that ran out there could never be emptied. Here
 * the CAS that freezes a node also attaches its copy, so the list is whole after every step, any
 * search finishes a replacement that it comes upon, and helpers never copy a node twice.
 *
 * <p>A recoverer moves with an ordinary cursor. If it stalls, it is recovered from like any other.
 */
final class ListRecovery {
  private ListRecovery() {}

  /** Carries the recovery out as far as the pool allows, and leaves the cursor at the head. */
  static void help(Recovery recovery, ListCursor cursor, Guard guard, NodePool nodes) {
    long end = recovery.agreeOnEnd(findEnd(recovery, cursor, guard, nodes));
    cursor.rewind(guard, nodes);
    try {
      if (replaceStretch(recovery, end, cursor, guard, nodes)) {
        recovery.complete();
      }
    } catch (PoolExhaustedException | OutOfMemoryError expected) {
      // The stalled thread stays in quarantine. The caller's update may be the one that makes room.
    }
    cursor.rewind(guard, nodes);
  }

  /** Returns a key beyond which the stalled thread cannot have got without another anchor. */
  private static long findEnd(Recovery recovery, ListCursor cursor, Guard guard, NodePool nodes) {
    int oldNodesLeft = recovery.reach();
    boolean more = cursor.seek(guard, nodes, recovery.anchor());
    while (more) {
      if (recovery.isOld(cursor.node()) && --oldNodesLeft == 0) {
        return cursor.key();
      }
      more = cursor.advance(guard, nodes);
    }
    return Long.MAX_VALUE;
  }

  /** Returns false if it stopped early because the recovery was no longer wanted. */
  private static boolean replaceStretch(
      Recovery recovery, long end, ListCursor cursor, Guard guard, NodePool nodes) {
    boolean more = recovery.isPending() && cursor.seek(guard, nodes, recovery.anchor());
    while (recovery.isPending()) {
      if (!more || cursor.key() > end) {
        return true;
      }
      if (recovery.mayHold(cursor.node())) {
        if (cursor.freezeAndCopy(guard, nodes, cursor.value())) {
          recovery.countCopy();
        }
        // Replaces the frozen node with its copy, or finds what got in the way.
        more = cursor.seek(guard, nodes, cursor.key());
      } else {
        more = cursor.advance(guard, nodes);
      }
    }
    return false;
  }
}
