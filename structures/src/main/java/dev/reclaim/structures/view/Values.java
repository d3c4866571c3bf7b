package dev.reclaim.structures.view;

import java.util.AbstractCollection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;

/** The values of a view. */
final class Values extends AbstractCollection<Long> {
  private final MapView view;

  Values(MapView view) {
    this.view = view;
  }

  @Override
  public Iterator<Long> iterator() {
    return new EntryIterator<>(view, (key, value) -> value);
  }

  @Override
  public Spliterator<Long> spliterator() {
    return Spliterators.spliteratorUnknownSize(iterator(), view.characteristics());
  }

  @Override
  public int size() {
    return view.size();
  }

  @Override
  public boolean isEmpty() {
    return view.isEmpty();
  }
}
