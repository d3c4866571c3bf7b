package dev.reclaim.bench.peer;

import org.jctools.maps.NonBlockingHashMapLong;

/** Uses the map's primitive keys in the operations that are measured. */
final class JcToolsMapPeer extends MapPeer {
  private final NonBlockingHashMapLong<Long> primitive;

  JcToolsMapPeer(NonBlockingHashMapLong<Long> map) {
    super(map);
    primitive = map;
  }

  @Override
  public long getOrDefault(long key, long absent) {
    Long value = primitive.get(key);
    return value == null ? absent : value;
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return primitive.putIfAbsent(key, Long.valueOf(value)) == null;
  }

  @Override
  public boolean remove(long key) {
    return primitive.remove(key) != null;
  }
}
