package dev.reclaim.structures.view;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a view needs from the map behind it. No argument is null. */
interface Store<K, V> {
  /** Returns the object as a key, or null if it is known to be of another type. */
  @Nullable K asKey(Object object);

  boolean containsKey(K key);

  /** Reads the key's entry; returns null if there is none. */
  @Nullable StoredEntry<K, V> find(K key);

  boolean putIfAbsent(K key, V value);

  boolean remove(K key);

  long size();

  /** Starts a traversal in any order. If the map cannot resume one, all of it is the one page. */
  Pages<K, V> pages();

  /** A traversal that holds nothing of the map's between its pages. */
  interface Pages<K, V> {
    /**
     * Adds the next page, which may be empty, to an empty list; returns false if it is the last.
     */
    boolean next(List<StoredEntry<K, V>> page);
  }

  /** A store whose keys have an order. */
  interface Sorted<K, V> extends Store<K, V> {
    Comparator<K> order();

    /**
     * Adds the range's first entries, from one end or the other, to an empty list. It adds at least
     * one if there is one, and at most {@code limit}.
     */
    void scan(KeyRange<K> range, boolean descending, int limit, List<StoredEntry<K, V>> page);

    /** Counts the range's entries, up to {@link Integer#MAX_VALUE}. */
    int count(KeyRange<K> range);
  }
}
