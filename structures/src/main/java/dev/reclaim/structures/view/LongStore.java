package dev.reclaim.structures.view;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.support.Paged;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/** A map of {@code long}s as a store of boxes. */
class LongStore implements Store<Long, Long> {
  private final LongMap map;

  LongStore(LongMap map) {
    this.map = Objects.requireNonNull(map, "map");
  }

  @Override
  public @Nullable Long asKey(Object object) {
    return object instanceof Long key ? key : null;
  }

  @Override
  public boolean containsKey(Long key) {
    return map.containsKey(key);
  }

  @Override
  public @Nullable StoredEntry<Long, Long> find(Long key) {
    long[] value = new long[1];
    return map.get(key, found -> value[0] = found) ? new LongEntry(key, value[0]) : null;
  }

  @Override
  public boolean putIfAbsent(Long key, Long value) {
    return map.putIfAbsent(key, value);
  }

  @Override
  public boolean remove(Long key) {
    return map.remove(key);
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public Pages<Long, Long> pages() {
    if (map instanceof Paged paged) {
      long[] position = {Paged.FIRST};
      return page -> (position[0] = paged.visitPage(position[0], addingTo(page))) != Paged.END;
    }
    return page -> {
      map.forEach(addingTo(page));
      return false;
    };
  }

  final LongLongConsumer addingTo(List<StoredEntry<Long, Long>> page) {
    return (key, value) -> page.add(new LongEntry(key, value));
  }

  private final class LongEntry implements StoredEntry<Long, Long> {
    private final long key;
    private final long value;

    LongEntry(long key, long value) {
      this.key = key;
      this.value = value;
    }

    @Override
    public Long key() {
      return key;
    }

    @Override
    public Long value() {
      return value;
    }

    @Override
    public @Nullable StoredEntry<Long, Long> reread() {
      return find(key);
    }

    @Override
    public boolean replaceIfUnchanged(Long replacement) {
      return map.replace(key, value, replacement);
    }

    @Override
    public boolean removeIfUnchanged() {
      return map.remove(key, value);
    }

    @Override
    public boolean removeKey() {
      return map.remove(key);
    }
  }

  /** An ordered map of {@code long}s. */
  static final class OrderedLongs extends LongStore implements Sorted<Long, Long> {
    private final OrderedLongMap ordered;

    OrderedLongs(OrderedLongMap map) {
      super(map);
      ordered = map;
    }

    @Override
    public Comparator<Long> order() {
      return Comparator.naturalOrder();
    }

    @Override
    public void scan(
        KeyRange<Long> range, boolean descending, int limit, List<StoredEntry<Long, Long>> page) {
      visit(range, descending, limit, addingTo(page));
    }

    @Override
    public int count(KeyRange<Long> range) {
      return (int) visit(range, /* descending= */ false, Integer.MAX_VALUE, (key, value) -> {});
    }

    private long visit(
        KeyRange<Long> range, boolean descending, int limit, LongLongConsumer visitor) {
      KeyRange.End<Long> low = range.low();
      KeyRange.End<Long> high = range.high();
      long min = low == null ? Long.MIN_VALUE : low.key() + (low.inclusive() ? 0 : 1);
      long max = high == null ? Long.MAX_VALUE : high.key() - (high.inclusive() ? 0 : 1);
      // An open end at the extreme has wrapped around, and its range is empty.
      int wanted = range.contains(min) && range.contains(max) ? limit : 0;
      return descending
          ? ordered.scanDescending(min, max, wanted, visitor)
          : ordered.scan(min, max, wanted, visitor);
    }
  }
}
