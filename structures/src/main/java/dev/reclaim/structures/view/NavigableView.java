package dev.reclaim.structures.view;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.concurrent.ConcurrentNavigableMap;
import org.jspecify.annotations.Nullable;

/** A range of a sorted {@link Store}, in either direction, as a {@link ConcurrentNavigableMap}. */
final class NavigableView<K, V> extends MapView<K, V> implements ConcurrentNavigableMap<K, V> {
  private static final int FIRST_PAGE = 8;
  private static final int LARGEST_PAGE = 128;

  private final Store.Sorted<K, V> store;
  private final KeyRange<K> range;
  private final boolean descending;

  /** Creates an ascending view of the whole store. */
  NavigableView(Store.Sorted<K, V> store) {
    this(store, new KeyRange<>(store.order(), null, null), false);
  }

  private NavigableView(Store.Sorted<K, V> store, KeyRange<K> range, boolean descending) {
    super(store);
    this.store = store;
    this.range = range;
    this.descending = descending;
  }

  /** Returns the part of a range that comes after the key in this view's order. */
  private KeyRange<K> after(KeyRange<K> keys, K key, boolean inclusive) {
    return descending ? keys.below(key, inclusive) : keys.above(key, inclusive);
  }

  private KeyRange<K> before(KeyRange<K> keys, K key, boolean inclusive) {
    return descending ? keys.above(key, inclusive) : keys.below(key, inclusive);
  }

  private @Nullable StoredEntry<K, V> firstIn(KeyRange<K> keys) {
    return extreme(keys, descending);
  }

  private @Nullable StoredEntry<K, V> lastIn(KeyRange<K> keys) {
    return extreme(keys, !descending);
  }

  private @Nullable StoredEntry<K, V> extreme(KeyRange<K> keys, boolean greatest) {
    List<StoredEntry<K, V>> found = new ArrayList<>(1);
    store.scan(keys, greatest, 1, found);
    return found.isEmpty() ? null : found.get(0);
  }

  private Map.@Nullable Entry<K, V> decoded(@Nullable StoredEntry<K, V> entry) {
    return entry == null ? null : new SimpleImmutableEntry<>(entry.key(), entry.value());
  }

  private @Nullable K keyOrNull(@Nullable StoredEntry<K, V> entry) {
    return entry == null ? null : entry.key();
  }

  private Map.@Nullable Entry<K, V> poll(boolean greatest) {
    while (true) {
      StoredEntry<K, V> entry = extreme(range, greatest);
      Map.Entry<K, V> result = decoded(entry);
      if (entry == null || entry.removeIfUnchanged()) {
        return result;
      }
    }
  }

  @Override
  boolean covers(K key) {
    return range.contains(key);
  }

  @Override
  boolean isOrdered() {
    return true;
  }

  /** Each page may be twice the last, so a traversal that stops early has copied little. */
  @Override
  Store.Pages<K, V> pages() {
    return new Store.Pages<>() {
      private @Nullable StoredEntry<K, V> last;
      private int limit = FIRST_PAGE;

      @Override
      public boolean next(List<StoredEntry<K, V>> page) {
        store.scan(last == null ? range : after(range, last.key(), false), descending, limit, page);
        if (page.isEmpty()) {
          return false;
        }
        last = page.get(page.size() - 1);
        limit = Math.min(LARGEST_PAGE, 2 * page.size());
        return true;
      }
    };
  }

  @Override
  public int size() {
    return range.isAll() ? super.size() : store.count(range);
  }

  @Override
  public boolean isEmpty() {
    return extreme(range, false) == null;
  }

  @Override
  public @Nullable Comparator<? super K> comparator() {
    Comparator<K> order = store.order();
    if (descending) {
      return order.reversed();
    }
    return order.equals(Comparator.<Long>naturalOrder()) ? null : order;
  }

  @Override
  public Map.@Nullable Entry<K, V> firstEntry() {
    return decoded(firstIn(range));
  }

  @Override
  public Map.@Nullable Entry<K, V> lastEntry() {
    return decoded(lastIn(range));
  }

  @Override
  public Map.@Nullable Entry<K, V> lowerEntry(K key) {
    return decoded(lastIn(before(range, key, false)));
  }

  @Override
  public Map.@Nullable Entry<K, V> floorEntry(K key) {
    return decoded(lastIn(before(range, key, true)));
  }

  @Override
  public Map.@Nullable Entry<K, V> ceilingEntry(K key) {
    return decoded(firstIn(after(range, key, true)));
  }

  @Override
  public Map.@Nullable Entry<K, V> higherEntry(K key) {
    return decoded(firstIn(after(range, key, false)));
  }

  @Override
  public Map.@Nullable Entry<K, V> pollFirstEntry() {
    return poll(descending);
  }

  @Override
  public Map.@Nullable Entry<K, V> pollLastEntry() {
    return poll(!descending);
  }

  @Override
  public K firstKey() {
    return existingKey(firstIn(range));
  }

  @Override
  public K lastKey() {
    return existingKey(lastIn(range));
  }

  private K existingKey(@Nullable StoredEntry<K, V> entry) {
    if (entry == null) {
      throw new NoSuchElementException("The map is empty");
    }
    return entry.key();
  }

  @Override
  public @Nullable K lowerKey(K key) {
    return keyOrNull(lastIn(before(range, key, false)));
  }

  @Override
  public @Nullable K floorKey(K key) {
    return keyOrNull(lastIn(before(range, key, true)));
  }

  @Override
  public @Nullable K ceilingKey(K key) {
    return keyOrNull(firstIn(after(range, key, true)));
  }

  @Override
  public @Nullable K higherKey(K key) {
    return keyOrNull(firstIn(after(range, key, false)));
  }

  @Override
  public NavigableView<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
    int comparison = store.order().compare(requireNonNull(from), requireNonNull(to));
    if (descending ? comparison < 0 : comparison > 0) {
      throw new IllegalArgumentException("The range from " + from + " to " + to + " is reversed");
    }
    range.requireEnd(from, fromInclusive);
    range.requireEnd(to, toInclusive);
    KeyRange<K> keys = before(after(range, from, fromInclusive), to, toInclusive);
    return new NavigableView<>(store, keys, descending);
  }

  @Override
  public NavigableView<K, V> subMap(K from, K to) {
    return subMap(from, true, to, false);
  }

  @Override
  public NavigableView<K, V> headMap(K to, boolean inclusive) {
    range.requireEnd(to, inclusive);
    return new NavigableView<>(store, before(range, to, inclusive), descending);
  }

  @Override
  public NavigableView<K, V> headMap(K to) {
    return headMap(to, false);
  }

  @Override
  public NavigableView<K, V> tailMap(K from, boolean inclusive) {
    range.requireEnd(from, inclusive);
    return new NavigableView<>(store, after(range, from, inclusive), descending);
  }

  @Override
  public NavigableView<K, V> tailMap(K from) {
    return tailMap(from, true);
  }

  @Override
  public NavigableView<K, V> descendingMap() {
    return new NavigableView<>(store, range, !descending);
  }

  @Override
  public NavigableSet<K> keySet() {
    return new NavigableKeySet<>(this);
  }

  @Override
  public NavigableSet<K> navigableKeySet() {
    return keySet();
  }

  @Override
  public NavigableSet<K> descendingKeySet() {
    return descendingMap().keySet();
  }
}
