package dev.reclaim.structures.hash.segmented;

import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;

/** An update that could not be made in place, and is to be built into a copy of its segment. */
final class Change {
  private static final GuardLocal<Change> LOCAL = new GuardLocal<>(Change::new);

  long hash;
  long bucket;

  /** The control word on which the update was decided. */
  long control;

  /** The cell whose entry goes, or {@link Bucket#NONE}. */
  long removed;

  boolean adds;
  long value;

  private Change() {}

  /** Returns the guard's own instance, set to a change that adds nothing. */
  static Change of(Guard guard, long hash, long bucket, long control, long removed) {
    Change change = guard.local(LOCAL);
    change.hash = hash;
    change.bucket = bucket;
    change.control = control;
    change.removed = removed;
    change.adds = false;
    return change;
  }

  /** Makes the change add an entry too. */
  Change adding(long newValue) {
    adds = true;
    value = newValue;
    return this;
  }

  /** Tells whether the bucket's members are still those that the update saw. */
  boolean isCurrent() {
    return Bucket.sameVersion(Bucket.control(bucket), control);
  }
}
