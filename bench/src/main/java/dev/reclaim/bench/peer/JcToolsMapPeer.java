package dev.reclaim.bench.peer;

import org.jctools.maps.NonBlockingHashMapLong;
import org.jspecify.annotations.Nullable;

/** Uses the map's primitive keys in the operations that are measured. */
final class JcToolsMapPeer extends MapPeer {
  private final NonBlockingHashMapLong<Long> primitive;

  JcToolsMapPeer(NonBlockingHashMapLong<Long> map) {
    super(map);
    primitive = map;
  }

  @Override
  @Nullable Long find(long key) {
    return primitive.get(key);
  }

  @Override
  public boolean put(long key, long value) {
    return primitive.put(key, Long.valueOf(value)) == null;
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
