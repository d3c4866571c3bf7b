package dev.reclaim.structures.view;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;

/** The keys of a view. */
class KeySet extends AbstractSet<Long> {
  private final MapView view;

  KeySet(MapView view) {
    this.view = view;
  }

  @Override
  public Iterator<Long> iterator() {
    return new EntryIterator<>(view, (key, value) -> key);
  }

  @Override
  public Spliterator<Long> spliterator() {
    return Spliterators.spliteratorUnknownSize(
        iterator(), view.characteristics() | Spliterator.DISTINCT);
  }

  @Override
  public int size() {
    return view.size();
  }

  @Override
  public boolean isEmpty() {
    return view.isEmpty();
  }

  @Override
  public boolean contains(Object key) {
    return view.containsKey(key);
  }

  @Override
  public boolean remove(Object key) {
    return view.remove(key) != null;
  }
}
