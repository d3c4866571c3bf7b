package dev.reclaim.structures.view;

import java.util.AbstractMap;
import java.util.Map;

/** The entries of a view. */
final class EntrySet<K, V> extends Elements.Distinct<K, V, Map.Entry<K, V>> {
  EntrySet(MapView<K, V> view) {
    super(view);
  }

  @Override
  Map.Entry<K, V> elementOf(StoredEntry<K, V> entry) {
    return new LiveEntry(entry.key(), entry.value());
  }

  @Override
  public boolean contains(Object other) {
    if (other instanceof Map.Entry<?, ?> entry && entry.getKey() != null) {
      StoredEntry<K, V> stored = view.find(entry.getKey());
      return stored != null && stored.hasValue(entry.getValue());
    }
    return false;
  }

  @Override
  public boolean remove(Object other) {
    return other instanceof Map.Entry<?, ?> entry
        && entry.getKey() != null
        && view.remove(entry.getKey(), entry.getValue());
  }

  /** An entry whose {@code setValue} is a put, as in {@code ConcurrentHashMap}. */
  @SuppressWarnings("serial")
  private final class LiveEntry extends AbstractMap.SimpleEntry<K, V> {
    LiveEntry(K key, V value) {
      super(key, value);
    }

    @Override
    public V setValue(V value) {
      view.put(getKey(), value);
      return super.setValue(value);
    }
  }
}
