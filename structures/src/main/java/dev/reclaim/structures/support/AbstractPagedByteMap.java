package dev.reclaim.structures.support;

import dev.reclaim.Guard;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;

/**
 * Adds the traversal of an unordered map. It proceeds page by page, from {@link Paged#FIRST} to
 * {@link Paged#END}, and holds no guard between pages, so an iterator can resume it.
 */
public abstract class AbstractPagedByteMap extends AbstractByteMap {
  /** Creates a map that refuses keys and values with more bytes than these. */
  protected AbstractPagedByteMap(int maxKeyLength, int maxValueLength) {
    super(maxKeyLength, maxValueLength);
  }

  /**
   * Appends a few entries, or none, to an empty batch, and returns the next page's position. The
   * pages from first to last must add up to one weakly consistent traversal. A batch takes entries
   * even when it is full, so a page can always finish its bucket.
   */
  protected abstract long collectPage(Guard guard, long position, ByteBatch batch);

  /** Visits one page while no guard is held, and returns the next page's position. */
  public final long visitPage(long position, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    ByteBatch batch = ByteBatch.borrow();
    try {
      long next;
      batch.reset(ByteBatch.CAPACITY);
      try (Guard guard = enter()) {
        next = collectPage(guard, position, batch);
      }
      batch.forEach(visitor);
      return next;
    } finally {
      batch.giveBack();
    }
  }

  @Override
  public final void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    Objects.requireNonNull(visitor, "visitor");
    long position = Paged.FIRST;
    while (position != Paged.END) {
      position = visitPage(position, visitor);
    }
  }
}
