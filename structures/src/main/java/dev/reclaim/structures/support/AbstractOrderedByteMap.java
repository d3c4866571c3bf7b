package dev.reclaim.structures.support;

import static dev.reclaim.structures.support.ByteUpdate.NONE;

import dev.reclaim.Guard;
import dev.reclaim.collection.OrderedByteMap;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reduces all ordered navigation to collecting the start of a range. A scan proceeds in batches,
 * and holds no guard between them.
 */
public abstract class AbstractOrderedByteMap extends AbstractByteMap implements OrderedByteMap {
  /** Where a range ends, relative to the key that the caller gave for its end. */
  private enum RangeEnd {
    BEFORE_KEY,
    AFTER_KEY,
    AFTER_PREFIX
  }

  static {
    Preload.classes(RangeEnd.class);
  }

  /** Creates a map that refuses keys and values with more bytes than these. */
  protected AbstractOrderedByteMap(int maxKeyLength, int maxValueLength) {
    super(maxKeyLength, maxValueLength);
  }

  /**
   * Appends the first entries of the range, in its direction, to an empty batch. It must stop once
   * the batch is full. It may stop sooner, for instance when it loses its place, and is then called
   * again for what is left of the range. The range is not empty.
   *
   * @return true only if the range has no entries beyond those in the batch
   */
  protected abstract boolean collect(Guard guard, ByteRange range, ByteBatch batch);

  @Override
  public final long scan(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return visit(from, to, RangeEnd.BEFORE_KEY, /* descending= */ false, limit, visitor);
  }

  @Override
  public final long scanDescending(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return visit(from, to, RangeEnd.BEFORE_KEY, /* descending= */ true, limit, visitor);
  }

  @Override
  public final long scanPrefix(
      DirectBuffer prefix, long limit, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return visit(prefix, prefix, RangeEnd.AFTER_PREFIX, /* descending= */ false, limit, visitor);
  }

  @Override
  public final long scanPrefixDescending(
      DirectBuffer prefix, long limit, BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    return visit(prefix, prefix, RangeEnd.AFTER_PREFIX, /* descending= */ true, limit, visitor);
  }

  @Override
  public final boolean floor(DirectBuffer key, BiConsumer<DirectBuffer, DirectBuffer> sink) {
    Objects.requireNonNull(key, "key");
    return visit(NONE, key, RangeEnd.AFTER_KEY, /* descending= */ true, 1, sink) == 1;
  }

  private long visit(
      DirectBuffer from,
      @Nullable DirectBuffer to,
      RangeEnd end,
      boolean descending,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    Objects.requireNonNull(visitor, "visitor");
    if (limit < 0) {
      throw new IllegalArgumentException("The limit of a scan cannot be negative: " + limit);
    }
    ByteBatch batch = ByteBatch.borrow();
    try {
      ByteRange range = batch.range;
      setBound(range.from, from);
      range.bounded = to != null && setEnd(range.to, to, end);
      range.descending = descending;
      return visitInBatches(range, batch, limit, visitor);
    } finally {
      batch.giveBack();
    }
  }

  /** A bound's bytes beyond the first that no key can have do not affect any comparison. */
  private void setBound(ByteKey bound, DirectBuffer source) {
    bound.set(source, Math.min(source.capacity(), maxKeyLength() + 1));
  }

  /** Sets the least key above the range; returns false if there is none. */
  private boolean setEnd(ByteKey bound, DirectBuffer source, RangeEnd end) {
    setBound(bound, source);
    if (end == RangeEnd.AFTER_KEY) {
      bound.advanceToSuccessor();
    }
    return end != RangeEnd.AFTER_PREFIX || bound.advancePastPrefix();
  }

  private long visitInBatches(
      ByteRange range,
      ByteBatch batch,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    long visited = 0;
    boolean finished;
    do {
      batch.reset((int) Math.min(ByteBatch.CAPACITY, limit - visited));
      try (Guard guard = enter()) {
        finished = limit == 0 || range.isEmpty() || collect(guard, range, batch);
      }
      visited += batch.size();
      finished |= visited == limit;
      if (!finished && batch.size() > 0) {
        range.skip(batch);
      }
      batch.forEach(visitor);
    } while (!finished);
    return visited;
  }
}
