package dev.reclaim.structures.view;

/** The keys of a view. It never decodes a value. */
class KeySet<K, V> extends Elements.Distinct<K, V, K> {
  KeySet(MapView<K, V> view) {
    super(view);
  }

  @Override
  final K elementOf(StoredEntry<K, V> entry) {
    return entry.key();
  }

  @Override
  final boolean showsValue() {
    return false;
  }

  @Override
  public final boolean contains(Object key) {
    return view.containsKey(key);
  }

  @Override
  public final boolean remove(Object key) {
    return view.removeKey(key);
  }
}
