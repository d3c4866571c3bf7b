package dev.reclaim.structures.view;

/** The values of a view. */
final class Values<K, V> extends Elements<K, V, V> {
  Values(MapView<K, V> view) {
    super(view);
  }

  @Override
  V elementOf(StoredEntry<K, V> entry) {
    return entry.value();
  }

  @Override
  public boolean contains(Object value) {
    return view.containsValue(value);
  }

  @Override
  public boolean remove(Object value) {
    for (StoredEntry<K, V> entry : view.entries(/* rereads= */ false)) {
      if (entry.hasValue(value) && entry.removeIfUnchanged()) {
        return true;
      }
    }
    return false;
  }
}
