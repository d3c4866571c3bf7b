package dev.reclaim.structures.view;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Store} as a {@link ConcurrentMap}.
 *
 * <p>An update reads the entry, works out what should take its place, and makes the change if the
 * entry is still the same; if not, it starts again. So it is as linearizable and lock-free as the
 * map's conditional updates, and a function or codec that throws has changed nothing.
 */
class MapView<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
  private final Store<K, V> store;

  MapView(Store<K, V> store) {
    this.store = store;
  }

  /** Tells whether the key belongs to this view, which may be part of its store. */
  boolean covers(K key) {
    return true;
  }

  boolean isOrdered() {
    return false;
  }

  /** Starts a traversal of this view. */
  Store.Pages<K, V> pages() {
    return store.pages();
  }

  /**
   * Returns the entries. {@link EntryIterator} says who needs each to be read again in its turn.
   */
  final Iterable<StoredEntry<K, V>> entries(boolean rereads) {
    return () -> new EntryIterator<>(pages(), rereads, entry -> entry);
  }

  /** Returns the object as a key, or null if this view cannot hold it. */
  private @Nullable K coveredKey(Object object) {
    K key = store.asKey(requireNonNull(object, "key"));
    return key != null && covers(key) ? key : null;
  }

  private void requireCovered(K key) {
    if (!covers(requireNonNull(key, "key"))) {
      throw new IllegalArgumentException("Key " + key + " is outside the range of this view");
    }
  }

  final @Nullable StoredEntry<K, V> find(Object object) {
    K key = coveredKey(object);
    return key == null ? null : store.find(key);
  }

  /** Removes a key without reading its value; returns true if it was present. */
  final boolean removeKey(Object object) {
    K key = coveredKey(object);
    return key != null && store.remove(key);
  }

  /** The value before an update and after it. Null stands for an absent key. */
  private record BeforeAndAfter<V>(@Nullable V before, @Nullable V after) {}

  private BeforeAndAfter<V> update(K key, UnaryOperator<@Nullable V> function) {
    while (true) {
      StoredEntry<K, V> entry = find(key);
      V before = entry == null ? null : entry.value();
      V after = function.apply(before);
      boolean done;
      if (entry == null) {
        done = after == null || insert(key, after);
      } else {
        done = after == null ? entry.removeIfUnchanged() : entry.replaceIfUnchanged(after);
      }
      if (done) {
        return new BeforeAndAfter<>(before, after);
      }
    }
  }

  private boolean insert(K key, V value) {
    requireCovered(key);
    return store.putIfAbsent(key, value);
  }

  @Override
  public int size() {
    return (int) Math.min(Integer.MAX_VALUE, store.size());
  }

  @Override
  public final boolean containsKey(Object object) {
    K key = coveredKey(object);
    return key != null && store.containsKey(key);
  }

  @Override
  public final boolean containsValue(Object value) {
    for (StoredEntry<K, V> entry : entries(/* rereads= */ false)) {
      if (entry.hasValue(value)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public final @Nullable V get(Object key) {
    StoredEntry<K, V> entry = find(key);
    return entry == null ? null : entry.value();
  }

  @Override
  public final @Nullable V put(K key, V value) {
    requireNonNull(value, "value");
    return update(key, before -> value).before;
  }

  @Override
  public final @Nullable V putIfAbsent(K key, V value) {
    requireNonNull(value, "value");
    while (!insert(key, value)) {
      V present = get(key);
      if (present != null) {
        return present;
      }
    }
    return null;
  }

  @Override
  public final @Nullable V replace(K key, V value) {
    requireCovered(key);
    requireNonNull(value, "value");
    return update(key, before -> before == null ? null : value).before;
  }

  @Override
  public final boolean replace(K key, V expected, V value) {
    requireCovered(key);
    requireNonNull(expected, "expected");
    requireNonNull(value, "value");
    StoredEntry<K, V> entry;
    while ((entry = find(key)) != null && entry.hasValue(expected)) {
      if (entry.replaceIfUnchanged(value)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public final @Nullable V remove(Object object) {
    K key = coveredKey(object);
    return key == null ? null : update(key, before -> null).before;
  }

  @Override
  public final boolean remove(Object key, Object expected) {
    StoredEntry<K, V> entry;
    while ((entry = find(key)) != null && entry.hasValue(expected)) {
      if (entry.removeIfUnchanged()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public final @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return update(key, before -> function.apply(key, before)).after;
  }

  @Override
  public final @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return update(key, before -> before == null ? null : function.apply(key, before)).after;
  }

  @Override
  public final @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return update(key, before -> before == null ? value : function.apply(before, value)).after;
  }

  @Override
  public final void forEach(BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    for (StoredEntry<K, V> entry : entries(/* rereads= */ false)) {
      action.accept(entry.key(), entry.value());
    }
  }

  @Override
  public final void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    for (StoredEntry<K, V> entry : entries(/* rereads= */ false)) {
      computeIfPresent(entry.key(), (key, value) -> requireNonNull(function.apply(key, value)));
    }
  }

  @Override
  public final void clear() {
    entries(/* rereads= */ false).forEach(StoredEntry::removeKey);
  }

  @Override
  public Set<K> keySet() {
    return new KeySet<>(this);
  }

  @Override
  public final Collection<V> values() {
    return new Values<>(this);
  }

  @Override
  public final Set<Map.Entry<K, V>> entrySet() {
    return new EntrySet<>(this);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Map<?, ?> map && entrySet().equals(map.entrySet()));
  }

  @Override
  public final int hashCode() {
    return entrySet().hashCode();
  }
}
