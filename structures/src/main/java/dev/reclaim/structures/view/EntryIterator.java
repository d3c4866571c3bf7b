package dev.reclaim.structures.view;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a copy of one page at a time. It holds no guard, so it can be abandoned.
 *
 * <p>A page grows stale while it is in use. That is weakly consistent, but a caller who removes an
 * entry for its stale value would undo an update that finished before the iterator got there, which
 * does not happen with the JDK's maps. For such callers each entry is read again in its turn.
 */
final class EntryIterator<K, V, T> implements Iterator<T> {
  private final Store.Pages<K, V> pages;
  private final boolean rereads;
  private final Function<StoredEntry<K, V>, T> element;
  private final List<StoredEntry<K, V>> page = new ArrayList<>();
  private int index;
  private boolean morePages = true;
  private @Nullable StoredEntry<K, V> next;
  private @Nullable StoredEntry<K, V> last;

  EntryIterator(Store.Pages<K, V> pages, boolean rereads, Function<StoredEntry<K, V>, T> element) {
    this.pages = pages;
    this.rereads = rereads;
    this.element = element;
  }

  @Override
  public boolean hasNext() {
    while (next == null && (index < page.size() || morePages)) {
      if (index < page.size()) {
        next = rereads ? page.get(index).reread() : page.get(index);
        index++;
      } else {
        index = 0;
        page.clear();
        morePages = pages.next(page);
      }
    }
    return next != null;
  }

  @Override
  public T next() {
    StoredEntry<K, V> entry = hasNext() ? next : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    next = null;
    // If a codec throws, remove() must not take an entry that the caller has never seen.
    last = null;
    T result = element.apply(entry);
    last = entry;
    return result;
  }

  @Override
  public void remove() {
    if (last == null) {
      throw new IllegalStateException("There is no entry to remove: call next() first");
    }
    last.removeKey();
    last = null;
  }
}
