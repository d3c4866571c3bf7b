package dev.reclaim.structures.view;

import dev.reclaim.collection.OrderedLongMap;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentNavigableMap;
import org.agrona.collections.LongLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A range of an {@link OrderedLongMap}, in either direction, as a {@link ConcurrentNavigableMap}.
 */
public final class NavigableView extends MapView implements ConcurrentNavigableMap<Long, Long> {
  private static final int PAGE = 128;

  private final OrderedLongMap map;
  private final KeyRange range;
  private final boolean descending;

  /** Creates an ascending view of the whole map. */
  public NavigableView(OrderedLongMap map) {
    this(map, KeyRange.ALL, false);
  }

  private NavigableView(OrderedLongMap map, KeyRange range, boolean descending) {
    super(map);
    this.map = map;
    this.range = range;
    this.descending = descending;
  }

  static @Nullable Long keyOf(Map.@Nullable Entry<Long, Long> entry) {
    return entry == null ? null : entry.getKey();
  }

  /** Returns the part of a range that comes after the key in this view's order. */
  private KeyRange after(KeyRange keys, long key, boolean inclusive) {
    return descending ? keys.below(key, inclusive) : keys.above(key, inclusive);
  }

  private KeyRange before(KeyRange keys, long key, boolean inclusive) {
    return descending ? keys.above(key, inclusive) : keys.below(key, inclusive);
  }

  private Map.@Nullable Entry<Long, Long> firstIn(KeyRange keys) {
    return extreme(keys, descending);
  }

  private Map.@Nullable Entry<Long, Long> lastIn(KeyRange keys) {
    return extreme(keys, !descending);
  }

  private Map.@Nullable Entry<Long, Long> extreme(KeyRange keys, boolean greatest) {
    long[] entry = new long[2];
    LongLongConsumer sink =
        (key, value) -> {
          entry[0] = key;
          entry[1] = value;
        };
    boolean found = greatest ? map.floor(keys.max(), sink) : map.ceiling(keys.min(), sink);
    return found && keys.contains(entry[0]) ? new SimpleImmutableEntry<>(entry[0], entry[1]) : null;
  }

  private Map.@Nullable Entry<Long, Long> poll(boolean greatest) {
    Map.Entry<Long, Long> entry;
    do {
      entry = extreme(range, greatest);
    } while (entry != null && !map.remove(entry.getKey(), entry.getValue()));
    return entry;
  }

  @Override
  boolean covers(long key) {
    return range.contains(key);
  }

  /**
   * Ascending pages are scans. The maps cannot scan downwards, so that is a search for each key.
   */
  @Override
  EntryIterator.Pages pages() {
    KeyRange[] rest = {range};
    return sink -> {
      LongLongConsumer advance =
          (key, value) -> {
            rest[0] = after(range, key, false);
            sink.accept(key, value);
          };
      if (!descending) {
        return !rest[0].isEmpty() && map.scan(rest[0].min(), range.max(), PAGE, advance) == PAGE;
      }
      Map.Entry<Long, Long> entry = firstIn(rest[0]);
      if (entry != null) {
        advance.accept(entry.getKey(), entry.getValue());
      }
      return entry != null;
    };
  }

  @Override
  int characteristics() {
    return super.characteristics() | Spliterator.ORDERED;
  }

  @Override
  public int size() {
    if (range.equals(KeyRange.ALL)) {
      return super.size();
    }
    return range.isEmpty()
        ? 0
        : (int) map.scan(range.min(), range.max(), Integer.MAX_VALUE, (key, value) -> {});
  }

  @Override
  public boolean isEmpty() {
    return extreme(range, false) == null;
  }

  @Override
  public @Nullable Comparator<? super Long> comparator() {
    return descending ? Comparator.reverseOrder() : null;
  }

  @Override
  public Map.@Nullable Entry<Long, Long> firstEntry() {
    return firstIn(range);
  }

  @Override
  public Map.@Nullable Entry<Long, Long> lastEntry() {
    return lastIn(range);
  }

  @Override
  public Map.@Nullable Entry<Long, Long> lowerEntry(Long key) {
    return lastIn(before(range, key, false));
  }

  @Override
  public Map.@Nullable Entry<Long, Long> floorEntry(Long key) {
    return lastIn(before(range, key, true));
  }

  @Override
  public Map.@Nullable Entry<Long, Long> ceilingEntry(Long key) {
    return firstIn(after(range, key, true));
  }

  @Override
  public Map.@Nullable Entry<Long, Long> higherEntry(Long key) {
    return firstIn(after(range, key, false));
  }

  @Override
  public Map.@Nullable Entry<Long, Long> pollFirstEntry() {
    return poll(descending);
  }

  @Override
  public Map.@Nullable Entry<Long, Long> pollLastEntry() {
    return poll(!descending);
  }

  @Override
  public Long firstKey() {
    return existingKey(firstEntry());
  }

  @Override
  public Long lastKey() {
    return existingKey(lastEntry());
  }

  private static Long existingKey(Map.@Nullable Entry<Long, Long> entry) {
    if (entry == null) {
      throw new NoSuchElementException("The map is empty");
    }
    return entry.getKey();
  }

  @Override
  public @Nullable Long lowerKey(Long key) {
    return keyOf(lowerEntry(key));
  }

  @Override
  public @Nullable Long floorKey(Long key) {
    return keyOf(floorEntry(key));
  }

  @Override
  public @Nullable Long ceilingKey(Long key) {
    return keyOf(ceilingEntry(key));
  }

  @Override
  public @Nullable Long higherKey(Long key) {
    return keyOf(higherEntry(key));
  }

  @Override
  public NavigableView subMap(Long from, boolean fromInclusive, Long to, boolean toInclusive) {
    if (descending ? from < to : from > to) {
      throw new IllegalArgumentException("The range from " + from + " to " + to + " is reversed");
    }
    range.requireEnd(from, fromInclusive);
    range.requireEnd(to, toInclusive);
    KeyRange keys = before(after(range, from, fromInclusive), to, toInclusive);
    return new NavigableView(map, keys, descending);
  }

  @Override
  public NavigableView subMap(Long from, Long to) {
    return subMap(from, true, to, false);
  }

  @Override
  public NavigableView headMap(Long to, boolean inclusive) {
    range.requireEnd(to, inclusive);
    return new NavigableView(map, before(range, to, inclusive), descending);
  }

  @Override
  public NavigableView headMap(Long to) {
    return headMap(to, false);
  }

  @Override
  public NavigableView tailMap(Long from, boolean inclusive) {
    range.requireEnd(from, inclusive);
    return new NavigableView(map, after(range, from, inclusive), descending);
  }

  @Override
  public NavigableView tailMap(Long from) {
    return tailMap(from, true);
  }

  @Override
  public NavigableView descendingMap() {
    return new NavigableView(map, range, !descending);
  }

  @Override
  public NavigableSet<Long> keySet() {
    return new NavigableKeySet(this);
  }

  @Override
  public NavigableSet<Long> navigableKeySet() {
    return keySet();
  }

  @Override
  public NavigableSet<Long> descendingKeySet() {
    return descendingMap().keySet();
  }
}
