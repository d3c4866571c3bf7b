package dev.reclaim.structures.view;

import static dev.reclaim.structures.view.NavigableView.keyOf;

import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/** The keys of an ordered view. Every method is the view's. */
final class NavigableKeySet extends KeySet implements NavigableSet<Long> {
  private final NavigableView view;

  NavigableKeySet(NavigableView view) {
    super(view);
    this.view = view;
  }

  @Override
  public @Nullable Comparator<? super Long> comparator() {
    return view.comparator();
  }

  @Override
  public Long first() {
    return view.firstKey();
  }

  @Override
  public Long last() {
    return view.lastKey();
  }

  @Override
  public @Nullable Long lower(Long key) {
    return view.lowerKey(key);
  }

  @Override
  public @Nullable Long floor(Long key) {
    return view.floorKey(key);
  }

  @Override
  public @Nullable Long ceiling(Long key) {
    return view.ceilingKey(key);
  }

  @Override
  public @Nullable Long higher(Long key) {
    return view.higherKey(key);
  }

  @Override
  public @Nullable Long pollFirst() {
    return keyOf(view.pollFirstEntry());
  }

  @Override
  public @Nullable Long pollLast() {
    return keyOf(view.pollLastEntry());
  }

  @Override
  public NavigableSet<Long> descendingSet() {
    return view.descendingKeySet();
  }

  @Override
  public Iterator<Long> descendingIterator() {
    return descendingSet().iterator();
  }

  @Override
  public NavigableSet<Long> subSet(Long from, boolean fromInclusive, Long to, boolean toInclusive) {
    return view.subMap(from, fromInclusive, to, toInclusive).keySet();
  }

  @Override
  public NavigableSet<Long> subSet(Long from, Long to) {
    return view.subMap(from, to).keySet();
  }

  @Override
  public NavigableSet<Long> headSet(Long to, boolean inclusive) {
    return view.headMap(to, inclusive).keySet();
  }

  @Override
  public NavigableSet<Long> headSet(Long to) {
    return view.headMap(to).keySet();
  }

  @Override
  public NavigableSet<Long> tailSet(Long from, boolean inclusive) {
    return view.tailMap(from, inclusive).keySet();
  }

  @Override
  public NavigableSet<Long> tailSet(Long from) {
    return view.tailMap(from).keySet();
  }
}
