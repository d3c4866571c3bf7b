package dev.reclaim.structures.view;

import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.support.Paged;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LongMap} as a {@link ConcurrentMap}. The methods that return the previous value are
 * loops over the map's conditional updates, so they are as linearizable and lock-free as those are.
 */
public class MapView extends AbstractMap<Long, Long> implements ConcurrentMap<Long, Long> {
  private final LongMap map;

  /** Creates a view of the whole map. */
  public MapView(LongMap map) {
    this.map = Objects.requireNonNull(map, "map");
  }

  /** Tells whether the key belongs to this view. */
  boolean covers(long key) {
    return true;
  }

  /** Starts a traversal. Without a way to resume one, it copies the whole map as its one page. */
  EntryIterator.Pages pages() {
    if (map instanceof Paged paged) {
      long[] position = {Paged.FIRST};
      return sink -> (position[0] = paged.visitPage(position[0], sink)) != Paged.END;
    }
    return sink -> {
      map.forEach(sink);
      return false;
    };
  }

  /** Never sized: a stream must not fail because the map changes while it runs. */
  int characteristics() {
    return Spliterator.CONCURRENT | Spliterator.NONNULL;
  }

  @Override
  public int size() {
    return (int) Math.min(Integer.MAX_VALUE, map.size());
  }

  @Override
  public boolean containsKey(Object key) {
    return Objects.requireNonNull(key) instanceof Long k && covers(k) && map.containsKey(k);
  }

  @Override
  public @Nullable Long get(Object key) {
    long[] value = new long[1];
    return Objects.requireNonNull(key) instanceof Long k
            && covers(k)
            && map.get(k, found -> value[0] = found)
        ? value[0]
        : null;
  }

  @Override
  public @Nullable Long put(Long key, Long value) {
    while (true) {
      Long previous = putIfAbsent(key, value);
      if (previous == null || map.replace(key, previous, value)) {
        return previous;
      }
    }
  }

  @Override
  public @Nullable Long putIfAbsent(Long key, Long value) {
    requireCovered(key);
    while (!map.putIfAbsent(key, value)) {
      Long present = get(key);
      if (present != null) {
        return present;
      }
    }
    return null;
  }

  @Override
  public @Nullable Long replace(Long key, Long value) {
    requireCovered(key);
    long replacement = value;
    Long previous;
    do {
      previous = get(key);
    } while (previous != null && !map.replace(key, previous, replacement));
    return previous;
  }

  @Override
  public boolean replace(Long key, Long expected, Long value) {
    requireCovered(key);
    return map.replace(key, expected, value);
  }

  @Override
  public @Nullable Long remove(Object key) {
    Long previous;
    do {
      previous = get(key);
    } while (previous != null && !remove(key, previous));
    return previous;
  }

  @Override
  public boolean remove(Object key, Object expected) {
    return Objects.requireNonNull(key) instanceof Long k
        && expected instanceof Long value
        && covers(k)
        && map.remove(k, value);
  }

  @Override
  public Set<Long> keySet() {
    return new KeySet(this);
  }

  @Override
  public Collection<Long> values() {
    return new Values(this);
  }

  @Override
  public Set<Map.Entry<Long, Long>> entrySet() {
    return new EntrySet();
  }

  private void requireCovered(long key) {
    if (!covers(key)) {
      throw new IllegalArgumentException("Key " + key + " is outside the range of this view");
    }
  }

  private final class EntrySet extends AbstractSet<Map.Entry<Long, Long>> {
    @Override
    public Iterator<Map.Entry<Long, Long>> iterator() {
      return new EntryIterator<>(MapView.this, LiveEntry::new);
    }

    @Override
    public Spliterator<Map.Entry<Long, Long>> spliterator() {
      return Spliterators.spliteratorUnknownSize(
          iterator(), characteristics() | Spliterator.DISTINCT);
    }

    @Override
    public int size() {
      return MapView.this.size();
    }

    @Override
    public boolean isEmpty() {
      return MapView.this.isEmpty();
    }

    @Override
    public boolean contains(Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && entry.getKey() instanceof Long key
          && entry.getValue() instanceof Long value
          && value.equals(get(key));
    }

    @Override
    public boolean remove(Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && entry.getKey() instanceof Long key
          && MapView.this.remove(key, entry.getValue());
    }
  }

  /** An entry from an iterator, which writes through. */
  @SuppressWarnings("serial")
  private final class LiveEntry extends SimpleEntry<Long, Long> {
    LiveEntry(long key, long value) {
      super(key, value);
    }

    @Override
    public Long setValue(Long value) {
      map.put(getKey(), value);
      return super.setValue(value);
    }
  }
}
