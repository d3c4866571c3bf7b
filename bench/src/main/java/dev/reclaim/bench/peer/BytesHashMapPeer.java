package dev.reclaim.bench.peer;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;

/** A {@code ConcurrentHashMap} from byte arrays to byte arrays. */
final class BytesHashMapPeer extends HeapBytePeer<BytesHashMapPeer.Key> {
  /** Hashes eight bytes at a time, where {@code Arrays.hashCode} takes one. */
  static final class Key {
    private static final VarHandle WORD =
        MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final byte[] bytes;

    Key(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && Arrays.equals(bytes, key.bytes);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      // The last word may overlap the one before it. No key is shorter than a word.
      for (int at = 0; at < bytes.length; at += Long.BYTES) {
        hash =
            (hash ^ (long) WORD.get(bytes, Math.min(at, bytes.length - Long.BYTES)))
                * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> Integer.SIZE;
      }
      return (int) hash;
    }
  }

  BytesHashMapPeer(int entries) {
    super(new ConcurrentHashMap<>(entries));
  }

  @Override
  Key keyOf(byte[] bytes) {
    return new Key(bytes);
  }

  @Override
  byte[] bytesOf(Key key) {
    return key.bytes;
  }
}
