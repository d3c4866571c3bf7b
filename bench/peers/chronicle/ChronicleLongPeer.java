import dev.reclaim.bench.peer.LongPeer;
import dev.reclaim.bench.spi.Sizing;
import net.openhft.chronicle.core.io.BackgroundResourceReleaser;
import net.openhft.chronicle.core.values.LongValue;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.values.Values;
import org.agrona.collections.LongLongConsumer;

/** Chronicle Map, through the reusable holders that spare it from boxing. */
public final class ChronicleLongPeer extends LongPeer {
  private record Holders(LongValue key, LongValue value) {}

  private final ChronicleMap<LongValue, LongValue> map;
  private final ThreadLocal<Holders> holders =
      ThreadLocal.withInitial(
          () ->
              new Holders(
                  Values.newHeapInstance(LongValue.class),
                  Values.newHeapInstance(LongValue.class)));

  public ChronicleLongPeer(Sizing sizing) {
    map =
        ChronicleMap.of(LongValue.class, LongValue.class)
            .entries(sizing.entries())
            .maxBloatFactor(4)
            .checksumEntries(false)
            .create();
  }

  @Override
  public long getOrDefault(long key, long absent) {
    Holders own = holding(key, 0);
    LongValue value = map.getUsing(own.key, own.value);
    return value == null ? absent : value.getValue();
  }

  @Override
  public boolean put(long key, long value) {
    Holders own = holding(key, value);
    return ChronicleUpdates.put(map, own.key, own.value, true);
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    Holders own = holding(key, value);
    return ChronicleUpdates.put(map, own.key, own.value, false);
  }

  @Override
  public boolean remove(long key) {
    return ChronicleUpdates.remove(map, holding(key, 0).key);
  }

  @Override
  public long size() {
    return map.longSize();
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    map.forEachEntry(
        entry -> visitor.accept(entry.key().get().getValue(), entry.value().get().getValue()));
  }

  @Override
  public void close() {
    map.close();
    BackgroundResourceReleaser.releasePendingResources(); // Or its memory would go later.
  }

  private Holders holding(long key, long value) {
    Holders own = holders.get();
    own.key.setValue(key);
    own.value.setValue(value);
    return own;
  }
}
