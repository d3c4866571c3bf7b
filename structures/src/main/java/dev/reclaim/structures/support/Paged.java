package dev.reclaim.structures.support;

import org.agrona.collections.LongLongConsumer;

/** An unordered map whose traversal can be resumed, so that an iterator need not copy all of it. */
public interface Paged {
  /** The position of the first page. */
  long FIRST = 0;

  /** The position after the last page. */
  long END = -1;

  /**
   * Visits a few entries, or none, while no guard is held, and returns the next page's position.
   * The pages from first to last add up to one weakly consistent traversal.
   */
  long visitPage(long position, LongLongConsumer visitor);
}
