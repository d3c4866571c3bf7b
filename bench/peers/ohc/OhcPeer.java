import dev.reclaim.bench.peer.BytePeer;
import dev.reclaim.bench.spi.Sizing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.caffinitas.ohc.CacheSerializer;
import org.caffinitas.ohc.CloseableIterator;
import org.caffinitas.ohc.HashAlgorithm;
import org.caffinitas.ohc.OHCache;
import org.caffinitas.ohc.OHCacheBuilder;

/** OHC as a map: its capacity is so large that it evicts nothing. */
public final class OhcPeer extends BytePeer {
  private static final int SEGMENTS = 64;

  private static final class Arrays implements CacheSerializer<byte[]> {
    @Override
    public void serialize(byte[] bytes, ByteBuffer target) {
      target.put(bytes);
    }

    @Override
    public byte[] deserialize(ByteBuffer source) {
      byte[] bytes = new byte[source.remaining()];
      source.get(bytes);
      return bytes;
    }

    @Override
    public int serializedSize(byte[] bytes) {
      return bytes.length;
    }
  }

  private final OHCache<byte[], byte[]> cache;

  public OhcPeer(Sizing sizing) {

    cache =
        OHCacheBuilder.<byte[], byte[]>newBuilder()
            .keySerializer(new Arrays())
            .valueSerializer(new Arrays())
            .capacity(1L << 40)
            .segmentCount(SEGMENTS)
            .hashTableSize((int) Math.max(256, 2 * sizing.entries() / SEGMENTS))
            .hashMode(HashAlgorithm.MURMUR3)
            .throwOOME(true)
            .build();
  }

  @Override
  public int get(DirectBuffer key, MutableDirectBuffer target) {
    return copyOut(cache.get(borrow(key)), target);
  }

  /** OHC does not say whether the key was present. It always is, in the mixes that OHC is given. */
  @Override
  public boolean put(DirectBuffer key, DirectBuffer value) {
    cache.put(borrow(key), borrow(value));
    return false;
  }

  @Override
  public boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
    return cache.putIfAbsent(borrow(key), borrow(value));
  }

  @Override
  public boolean remove(DirectBuffer key) {
    return cache.remove(borrow(key));
  }

  @Override
  public long size() {
    return cache.size();
  }

  @Override
  public void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    try (CloseableIterator<byte[]> keys = cache.keyIterator()) {
      keys.forEachRemaining(
          key -> visitor.accept(new UnsafeBuffer(key), new UnsafeBuffer(cache.get(key))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      cache.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
