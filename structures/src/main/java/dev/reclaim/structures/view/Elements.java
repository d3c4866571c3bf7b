package dev.reclaim.structures.view;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A collection with one element for each entry of a view: its keys, its values or its entries. The
 * bulk methods that {@link AbstractCollection} offers remove by key and trust the size, so they are
 * replaced here. Ours spare an entry whose value has changed since it was judged.
 */
abstract class Elements<K, V, T> extends AbstractCollection<T> {
  final MapView<K, V> view;

  Elements(MapView<K, V> view) {
    this.view = view;
  }

  abstract T elementOf(StoredEntry<K, V> entry);

  /** Tells whether an element shows its entry's value, so that a judgement of it can go stale. */
  boolean showsValue() {
    return true;
  }

  /** Never sized: a stream must not fail because the map changes while it runs. */
  int characteristics() {
    return Spliterator.CONCURRENT
        | Spliterator.NONNULL
        | (view.isOrdered() ? Spliterator.ORDERED : 0);
  }

  @Override
  public final Iterator<T> iterator() {
    return new EntryIterator<>(view.pages(), showsValue(), this::elementOf);
  }

  @Override
  public final Spliterator<T> spliterator() {
    Iterator<T> readOnly = new EntryIterator<>(view.pages(), /* rereads= */ false, this::elementOf);
    return Spliterators.spliteratorUnknownSize(readOnly, characteristics());
  }

  @Override
  public final void forEach(Consumer<? super T> action) {
    spliterator().forEachRemaining(action);
  }

  @Override
  public final Object[] toArray() {
    return stream().toArray();
  }

  @Override
  public final <A> A[] toArray(A[] array) {
    return stream().toList().toArray(array);
  }

  @Override
  public final int size() {
    return view.size();
  }

  @Override
  public final boolean isEmpty() {
    return view.isEmpty();
  }

  @Override
  public final void clear() {
    view.clear();
  }

  @Override
  public final boolean removeIf(Predicate<? super T> filter) {
    Objects.requireNonNull(filter, "filter");
    boolean removed = false;
    for (StoredEntry<K, V> entry : view.entries(showsValue())) {
      if (filter.test(elementOf(entry))) {
        removed |= showsValue() ? entry.removeIfUnchanged() : entry.removeKey();
      }
    }
    return removed;
  }

  @Override
  public boolean removeAll(Collection<?> others) {
    return removeIf(others::contains);
  }

  @Override
  public final boolean retainAll(Collection<?> others) {
    return removeIf(Predicate.not(others::contains));
  }

  /** Elements that are all different, and can be found without a traversal. */
  abstract static class Distinct<K, V, T> extends Elements<K, V, T> implements Set<T> {
    Distinct(MapView<K, V> view) {
      super(view);
    }

    @Override
    int characteristics() {
      return super.characteristics() | Spliterator.DISTINCT;
    }

    /** Goes through whichever collection is the smaller. */
    @Override
    public final boolean removeAll(Collection<?> others) {
      if (others.size() >= size()) {
        return super.removeAll(others);
      }
      boolean removed = false;
      for (Object other : others) {
        removed |= remove(other);
      }
      return removed;
    }

    /** Does not compare sizes, which are only estimates during updates. */
    @Override
    public final boolean equals(@Nullable Object other) {
      try {
        return other == this
            || (other instanceof Set<?> set && containsAll(set) && set.containsAll(this));
      } catch (ClassCastException | NullPointerException | IllegalArgumentException cannotHold) {
        return false;
      }
    }

    @Override
    public final int hashCode() {
      return stream().mapToInt(Object::hashCode).sum();
    }
  }
}
