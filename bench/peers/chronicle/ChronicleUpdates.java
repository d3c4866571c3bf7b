import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ExternalMapQueryContext;
import net.openhft.chronicle.map.MapEntry;

/** Updates that tell whether the key was present, without reading its old value out as Map's do. */
final class ChronicleUpdates {
  private ChronicleUpdates() {}

  /** Returns true if the key was absent. */
  static <K, V> boolean put(ChronicleMap<K, V> map, K key, V value, boolean overwrite) {
    try (ExternalMapQueryContext<K, V, ?> query = map.queryContext(key)) {
      query.updateLock().lock();
      MapEntry<K, V> entry = query.entry();
      if (entry == null) {
        query.insert(query.absentEntry(), query.wrapValueAsData(value));
      } else if (overwrite) {
        query.replaceValue(entry, query.wrapValueAsData(value));
      }
      return entry == null;
    }
  }

  static <K, V> boolean remove(ChronicleMap<K, V> map, K key) {
    try (ExternalMapQueryContext<K, V, ?> query = map.queryContext(key)) {
      query.updateLock().lock();
      MapEntry<K, V> entry = query.entry();
      if (entry != null) {
        query.remove(entry);
      }
      return entry != null;
    }
  }
}
