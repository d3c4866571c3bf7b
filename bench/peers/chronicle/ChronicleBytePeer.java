import dev.reclaim.bench.peer.BytePeer;
import dev.reclaim.bench.spi.Sizing;
import java.util.function.BiConsumer;
import net.openhft.chronicle.core.io.BackgroundResourceReleaser;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Chronicle Map of byte arrays. A get reads straight into the caller's array if its length fits.
 */
public final class ChronicleBytePeer extends BytePeer {
  private final ChronicleMap<byte[], byte[]> map;

  public ChronicleBytePeer(Sizing sizing) {
    ChronicleMapBuilder<byte[], byte[]> builder =
        ChronicleMap.of(byte[].class, byte[].class)
            .entries(sizing.entries())
            .maxBloatFactor(4)
            .checksumEntries(false);
    if (sizing.fixedLengths()) {
      builder
          .constantKeySizeBySample(new byte[sizing.keyBytes()])
          .constantValueSizeBySample(new byte[sizing.valueBytes()]);
    } else {
      builder.averageKeySize(sizing.keyBytes()).averageValueSize(sizing.valueBytes());
    }
    map = builder.create();
  }

  @Override
  public int get(DirectBuffer key, MutableDirectBuffer target) {
    byte[] using = target.byteArray();
    byte[] value = map.getUsing(borrow(key), using);
    return value != null && value == using ? value.length : copyOut(value, target);
  }

  @Override
  public boolean put(DirectBuffer key, DirectBuffer value) {
    return ChronicleUpdates.put(map, borrow(key), borrow(value), true);
  }

  @Override
  public boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
    return ChronicleUpdates.put(map, borrow(key), borrow(value), false);
  }

  @Override
  public boolean remove(DirectBuffer key) {
    return ChronicleUpdates.remove(map, borrow(key));
  }

  @Override
  public long size() {
    return map.longSize();
  }

  @Override
  public void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    map.forEachEntry(
        entry ->
            visitor.accept(
                new UnsafeBuffer(entry.key().get()), new UnsafeBuffer(entry.value().get())));
  }

  @Override
  public void close() {
    map.close();
    BackgroundResourceReleaser.releasePendingResources(); // Or its memory would go later.
  }
}
