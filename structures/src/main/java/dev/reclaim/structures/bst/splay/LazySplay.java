package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.shared.TreeNode.LEFT;
import static dev.reclaim.structures.bst.shared.TreeNode.RIGHT;
import static dev.reclaim.structures.bst.splay.SplayPath.LOST;

import dev.reclaim.Guard;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeNode;

/**
 * Sweeps a splay tree from the leaves up. It weighs each subtree, and rotates wherever that lifts
 * clearly more weight than it lowers: the lazy splaying of Afek et al.
 *
 * <p>An entry weighs its count plus a base weight, which is at least the mean count. In a tree
 * where no rotation pays, weights then grow so fast towards the root that no path exceeds {@link
 * SplaySignals#depthLimitFor}. So lazy splaying and semi-splaying never undo each other for ever.
 *
 * <p>A sweep keeps no stack and no reference. Each node records the sweep that last weighed it, and
 * each step comes down from the sentinel to the first node that is due and has no child that is.
 * Rotated nodes fall due again, so one sweep of a quiet tree leaves no rotation that pays.
 */
final class LazySplay {
  /** Counts are halved until their mean is below this, so that old accesses fade. */
  private static final long MEAN_COUNT_LIMIT = 16;

  /** The fewest operations per entry between sweeps. A sweep costs a few searches per entry. */
  private static final long SHORTEST_INTERVAL = 8;

  private static final long LONGEST_INTERVAL = 64;

  /** A sweep pays off if it cuts the weighted mean depth by one level divided by this. */
  private static final int PAY_OFF_DIVISOR = 8;

  private final SplayEditor editor;
  private final SemiSplay semiSplay;
  private final long sentinel;

  private boolean active;
  private long sweep;
  private long baseWeight = 1;
  private int ageingShift;
  private boolean baseTooLight;
  private long interval = SHORTEST_INTERVAL;

  /** The weight that this sweep's rotations set out to lift, less what they lower. */
  private double gain;

  /** The entries that this sweep has weighed. */
  private long weighed;

  LazySplay(SplayEditor editor, SemiSplay semiSplay, long sentinel) {
    this.editor = editor;
    this.semiSplay = semiSplay;
    this.sentinel = sentinel;
  }

  void start() {
    sweep++;
    gain = 0;
    weighed = 0;
    active = true;
  }

  boolean isActive() {
    return active;
  }

  /** Tells whether the last sweep found that the counts had outgrown its base weight. */
  boolean mustRepeat() {
    return baseTooLight;
  }

  /** Returns the operations per entry before the next sweep. It grows while sweeps gain little. */
  long interval() {
    return interval;
  }

  /** Visits up to {@code steps} nodes, and stops early at one that needs semi-splaying. */
  void advance(Guard guard, int steps, long entries) {
    SplayPath path = SplayPath.of(guard);
    for (int step = 0; step < steps && active && !semiSplay.isActive(); step++) {
      guard.refresh();
      path.startAt(sentinel);
      long root = path.peek(guard, RIGHT);
      if (isDue(root)) {
        path.push(RIGHT, root);
        visitFirstDue(guard, path, SplaySignals.depthLimitFor(entries));
      } else {
        // A stack overflow can leave the map's size too low, and weights that were judged by it
        // would call for another sweep for ever.
        finish(SplayNode.weight(root), Math.max(1, Math.max(entries, weighed)));
      }
    }
  }

  private boolean isDue(long link) {
    return !OpWord.isNull(link) && SplayNode.sweep(link) != sweep;
  }

  private void visitFirstDue(Guard guard, SplayPath path, int depthLimit) {
    long leftWeight = 0;
    for (int side = LEFT; ; ) {
      long child = path.peek(guard, side);
      if (child == LOST) {
        return;
      }
      if (isDue(child)) {
        path.push(side, child);
        side = LEFT;
      } else if (side == LEFT) {
        leftWeight = SplayNode.weight(child);
        side = RIGHT;
      } else {
        visit(guard, path, leftWeight, SplayNode.weight(child), depthLimit);
        return;
      }
    }
  }

  private void visit(Guard guard, SplayPath path, long left, long right, int depthLimit) {
    long node = path.tip();
    long count = SplayNode.count(node);
    if (SplayNode.sweep(node) != -sweep) {
      weighed += count == SplayNode.TOMBSTONE ? 0 : 1;
      if (count > 0 && ageingShift > 0) {
        count >>= ageingShift;
        SplayNode.setCount(node, count);
      }
      if (path.depth() > depthLimit) {
        semiSplay.start(TreeNode.key(node));
      }
    }
    long weight = left + right + (count == SplayNode.TOMBSTONE ? 0 : count + baseWeight);
    // The node stays due for now, in case the rotation throws for want of room.
    SplayNode.setWeight(node, weight, -sweep);
    long heavier = Math.max(left, right);
    if (!rotateIfItPays(guard, path, left > right ? LEFT : RIGHT, heavier, weight - heavier)) {
      SplayNode.setWeight(node, weight, sweep);
    }
  }

  /**
   * Considers the two rotations that would lower the tip and its lighter subtree.
   *
   * @return true if the tip has been rotated away
   */
  private boolean rotateIfItPays(
      Guard guard, SplayPath path, int side, long childWeight, long lowered) {
    long threshold = lowered + lowered / 4;
    if (childWeight <= threshold) {
      return false;
    }
    long child = path.peek(guard, side);
    if (child == LOST || OpWord.isNull(child)) {
      return false;
    }
    path.push(side, child);
    long inner = path.peek(guard, SplayNode.opposite(side));
    if (inner == LOST) {
      return false;
    }
    long innerWeight = SplayNode.weight(inner);
    long lifted = innerWeight > threshold ? innerWeight : childWeight - innerWeight;
    if (lifted <= threshold) {
      return false;
    }
    gain += (double) (lifted - lowered);
    if (innerWeight <= threshold) {
      return editor.rotate(guard, path);
    }
    path.push(SplayNode.opposite(side), inner);
    return editor.rotateTwice(guard, path);
  }

  /** Ends the sweep, and sets the next one's ageing and base weight from the counts it saw. */
  private void finish(long totalWeight, long entries) {
    active = false;
    boolean paidOff = gain * PAY_OFF_DIVISOR > (double) totalWeight;
    interval = paidOff ? SHORTEST_INTERVAL : Math.min(2 * interval, LONGEST_INTERVAL);
    baseTooLight = totalWeight > 2 * entries * baseWeight;
    long meanCount = Math.min(Math.max(0, totalWeight / entries - baseWeight), SplayNode.MAX_COUNT);
    for (ageingShift = 0; meanCount >= MEAN_COUNT_LIMIT; ageingShift++) {
      meanCount /= 2;
    }
    long nextMean = meanCount + ((interval / SplaySignals.SAMPLING) >> ageingShift);
    baseWeight = nextMean + nextMean / 4 + 1;
  }
}
