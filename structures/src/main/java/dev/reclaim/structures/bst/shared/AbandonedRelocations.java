package dev.reclaim.structures.bst.shared;

/**
 * Tells the helpers of a relocation that its owner may have thrown an error and gone.
 *
 * <p>A relocation claims its source first, and until it has claimed its destination only the
 * owner's slots protect that. A helper must not carry on without the owner: the destination's
 * memory may be in use for another node, and the removal would take effect long after it threw.
 *
 * <p>So each descriptor records {@link #latest} when it is made. A helper that finds another value
 * there cancels the relocation instead of advancing it. If the owner was in fact alive, it tries
 * again, which costs one retry for each error and so keeps the tree lock-free.
 */
public final class AbandonedRelocations {
  /**
   * The address of the descriptor that was abandoned last. Its owner never retires it, so no value
   * comes twice. The owner assigns this field directly, before its guard closes: it may have no
   * stack left for a call.
   */
  public volatile long latest;
}
