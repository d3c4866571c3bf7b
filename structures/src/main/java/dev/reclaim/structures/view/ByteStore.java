package dev.reclaim.structures.view;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.Codec;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.structures.support.AbstractPagedByteMap;
import dev.reclaim.structures.support.Paged;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A byte map as a store of objects. The codecs run outside the map's methods, never in a guard. */
class ByteStore<K, V> implements Store<K, V> {
  final Codec<K> keys;
  private final Codec<V> values;
  private final ByteMap map;

  ByteStore(ByteMap map, Codec<K> keys, Codec<V> values) {
    this.map = Objects.requireNonNull(map, "map");
    this.keys = Objects.requireNonNull(keys, "keys");
    this.values = Objects.requireNonNull(values, "values");
  }

  @Override
  @SuppressWarnings("unchecked") // The codec throws a ClassCastException, as a Map may.
  public K asKey(Object object) {
    return (K) object;
  }

  @Override
  public boolean containsKey(K key) {
    return map.containsKey(keys.encode(key));
  }

  @Override
  public @Nullable StoredEntry<K, V> find(K key) {
    return read(keys.encode(key));
  }

  private @Nullable StoredEntry<K, V> read(byte[] key) {
    byte[] value = map.get(key);
    return value == null ? null : new ByteEntry(key, value);
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    return map.putIfAbsent(keys.encode(key), values.encode(value));
  }

  @Override
  public boolean remove(K key) {
    return map.remove(keys.encode(key));
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public Pages<K, V> pages() {
    if (map instanceof AbstractPagedByteMap paged) {
      long[] position = {Paged.FIRST};
      return page -> {
        position[0] = paged.visitPage(position[0], (key, value) -> page.add(copy(key, value)));
        return position[0] != Paged.END;
      };
    }
    return page -> {
      map.forEach((key, value) -> page.add(copy(key, value)));
      return false;
    };
  }

  final StoredEntry<K, V> copy(DirectBuffer key, DirectBuffer value) {
    return new ByteEntry(toArray(key), toArray(value));
  }

  private static byte[] toArray(DirectBuffer buffer) {
    byte[] bytes = new byte[buffer.capacity()];
    buffer.getBytes(0, bytes);
    return bytes;
  }

  private final class ByteEntry implements StoredEntry<K, V> {
    private final byte[] key;
    private final byte[] value;

    ByteEntry(byte[] key, byte[] value) {
      this.key = key;
      this.value = value;
    }

    @Override
    public K key() {
      return Objects.requireNonNull(keys.decode(key), "The codec decoded a key as null");
    }

    @Override
    public V value() {
      return Objects.requireNonNull(values.decode(value), "The codec decoded a value as null");
    }

    @Override
    public @Nullable StoredEntry<K, V> reread() {
      return read(key);
    }

    @Override
    public boolean replaceIfUnchanged(V replacement) {
      return map.replace(key, value, values.encode(replacement));
    }

    @Override
    public boolean removeIfUnchanged() {
      return map.remove(key, value);
    }

    @Override
    public boolean removeKey() {
      return map.remove(key);
    }
  }

  /** An ordered byte map. Its keys are in the order of their bytes. */
  static final class OrderedBytes<K, V> extends ByteStore<K, V> implements Sorted<K, V> {
    /** A page takes no more entries once it has this many bytes, so large values fit the heap. */
    private static final int PAGE_BYTES = 1 << 20;

    private final OrderedByteMap ordered;
    private final Comparator<K> order;

    OrderedBytes(OrderedByteMap map, Codec<K> keys, Codec<V> values) {
      super(map, keys, values);
      ordered = map;
      order = Comparator.comparing(keys::encode, Arrays::compareUnsigned);
    }

    @Override
    public Comparator<K> order() {
      return order;
    }

    @Override
    public void scan(
        KeyRange<K> range, boolean descending, int limit, List<StoredEntry<K, V>> page) {
      long[] bytes = {0};
      BiConsumer<DirectBuffer, DirectBuffer> visitor =
          (key, value) -> {
            if (bytes[0] < PAGE_BYTES) {
              bytes[0] += value.capacity();
              page.add(copy(key, value));
            }
          };
      if (descending) {
        ordered.scanDescending(from(range), to(range), limit, visitor);
      } else {
        ordered.scan(from(range), to(range), limit, visitor);
      }
    }

    @Override
    public int count(KeyRange<K> range) {
      return (int) ordered.scan(from(range), to(range), Integer.MAX_VALUE, (key, value) -> {});
    }

    private DirectBuffer from(KeyRange<K> range) {
      KeyRange.End<K> low = range.low();
      return low == null ? new UnsafeBuffer(new byte[0]) : bound(low.key(), !low.inclusive());
    }

    private @Nullable DirectBuffer to(KeyRange<K> range) {
      KeyRange.End<K> high = range.high();
      return high == null ? null : bound(high.key(), high.inclusive());
    }

    /** The least key after any other is that key followed by a zero byte. */
    private DirectBuffer bound(K key, boolean justAfter) {
      byte[] bytes = keys.encode(key);
      return new UnsafeBuffer(justAfter ? Arrays.copyOf(bytes, bytes.length + 1) : bytes);
    }
  }
}
