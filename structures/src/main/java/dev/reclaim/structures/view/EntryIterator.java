package dev.reclaim.structures.view;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.agrona.collections.LongArrayList;
import org.agrona.collections.LongLongConsumer;

/** Iterates over a copy of one page at a time. It holds no guard, so it can be abandoned. */
final class EntryIterator<T> implements Iterator<T> {
  /** A traversal under way. */
  interface Pages {
    /** Passes on the next page, which may be empty; returns false if it was the last. */
    boolean next(LongLongConsumer sink);
  }

  /** Makes what the iterator returns for an entry. */
  interface Element<T> {
    T of(long key, long value);
  }

  private final MapView view;
  private final Pages pages;
  private final Element<T> element;
  private final LongArrayList keys = new LongArrayList();
  private final LongArrayList values = new LongArrayList();
  private int index;
  private boolean morePages = true;
  private boolean removable;
  private long lastKey;

  EntryIterator(MapView view, Element<T> element) {
    this.view = view;
    this.pages = view.pages();
    this.element = element;
  }

  @Override
  public boolean hasNext() {
    while (index == keys.size() && morePages) {
      index = 0;
      keys.clear();
      values.clear();
      morePages = pages.next(this::append);
    }
    return index < keys.size();
  }

  private void append(long key, long value) {
    keys.addLong(key);
    values.addLong(value);
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    lastKey = keys.getLong(index);
    removable = true;
    return element.of(lastKey, values.getLong(index++));
  }

  @Override
  public void remove() {
    if (!removable) {
      throw new IllegalStateException("There is no entry to remove: call next() first");
    }
    removable = false;
    view.remove(lastKey);
  }
}
