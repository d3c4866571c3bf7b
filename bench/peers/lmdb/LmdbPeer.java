import dev.reclaim.bench.peer.BytePeer;
import dev.reclaim.bench.spi.Sizing;
import dev.reclaim.collection.OrderedByteMap;
import java.io.File;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.DirectBufferProxy;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.Txn;

/** LMDB as a map in memory. Each thread renews one read transaction, and never starts another. */
public final class LmdbPeer extends BytePeer implements OrderedByteMap {
  private static final int MAX_KEY_BYTES = 1024;
  private static final int MAX_READERS = 1 << 16;

  /** LMDB reads only memory that is off the heap, so a thread copies each key there. */
  private final class Session {
    final ByteBuffer memory = ByteBuffer.allocateDirect(MAX_KEY_BYTES);
    final UnsafeBuffer key = new UnsafeBuffer(memory);
    final UnsafeBuffer value = new UnsafeBuffer();
    final Txn<DirectBuffer> reader = env.txnRead();
    byte[] copy = new byte[0];

    Session() {
      reader.reset();
    }

    DirectBuffer keyOf(DirectBuffer bytes) {
      key.wrap(memory, 0, bytes.capacity());
      key.putBytes(0, bytes, 0, bytes.capacity());
      return key;
    }

    DirectBuffer copyOfValue(DirectBuffer stored) {
      copy = stored.capacity() > copy.length ? new byte[stored.capacity()] : copy;
      stored.getBytes(0, copy, 0, stored.capacity());
      value.wrap(copy, 0, stored.capacity());
      return value;
    }
  }

  private final Env<DirectBuffer> env;
  private final Dbi<DirectBuffer> entries;
  private final ThreadLocal<Session> sessions = ThreadLocal.withInitial(Session::new);

  @SuppressWarnings("deprecation")
  public LmdbPeer(Sizing sizing) {
    long bytes = (4L << 30) + 8 * sizing.entries() * (sizing.keyBytes() + sizing.valueBytes());
    // In a file system in memory, no page is written back to a disk while another cell is measured.
    File memory = new File("/dev/shm");
    File directory =
        memory.getUsableSpace() > bytes ? memory : new File(System.getProperty("java.io.tmpdir"));
    File file = new File(directory, "reclaim-lmdb-" + ProcessHandle.current().pid());
    env =
        Env.create(DirectBufferProxy.PROXY_DB)
            .setMapSize(bytes)
            .setMaxReaders(MAX_READERS)
            .open(
                file,
                EnvFlags.MDB_NOSUBDIR,
                EnvFlags.MDB_WRITEMAP,
                EnvFlags.MDB_NOSYNC,
                EnvFlags.MDB_NOMETASYNC,
                EnvFlags.MDB_NOTLS);
    // The mappings outlive the names, so nothing is left behind however this JVM ends.
    file.delete();
    new File(file + "-lock").delete();
    entries = env.openDbi((String) null, DbiFlags.MDB_CREATE);
  }

  @Override
  public int get(DirectBuffer key, MutableDirectBuffer target) {
    Session own = sessions.get();
    own.reader.renew();
    try {
      DirectBuffer value = entries.get(own.reader, own.keyOf(key));
      if (value == null) {
        return ABSENT;
      }
      target.putBytes(0, value, 0, value.capacity());
      return value.capacity();
    } finally {
      own.reader.reset();
    }
  }

  @Override
  public boolean put(DirectBuffer key, DirectBuffer value) {
    return write(key, value, true);
  }

  @Override
  public boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
    return write(key, value, false);
  }

  @Override
  public boolean remove(DirectBuffer key) {
    return entries.delete(sessions.get().keyOf(key));
  }

  @Override
  public long size() {
    return env.stat().entries;
  }

  @Override
  public long scan(
      DirectBuffer from,
      DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    Session own = sessions.get();
    own.reader.renew();
    try (Cursor<DirectBuffer> cursor = entries.openCursor(own.reader)) {
      boolean found =
          from.capacity() == 0 ? cursor.first() : cursor.get(own.keyOf(from), GetOp.MDB_SET_RANGE);
      long visited = 0;
      for (;
          found && visited < limit && (to == null || precedes(cursor.key(), to));
          found = cursor.next()) {
        visitor.accept(cursor.key(), own.copyOfValue(cursor.val()));
        visited++;
      }
      return visited;
    } finally {
      own.reader.reset();
    }
  }

  @Override
  public long scanDescending(
      DirectBuffer from,
      DirectBuffer to,
      long limit,
      BiConsumer<DirectBuffer, DirectBuffer> visitor) {
    throw new UnsupportedOperationException("No workload scans downwards");
  }

  @Override
  public void close() {
    env.close();
  }

  private static boolean precedes(DirectBuffer key, DirectBuffer other) {
    return Arrays.compareUnsigned(copyOf(key), copyOf(other)) < 0;
  }

  private boolean write(DirectBuffer key, DirectBuffer value, boolean overwrite) {
    DirectBuffer direct = sessions.get().keyOf(key);
    try (Txn<DirectBuffer> writer = env.txnWrite()) {
      boolean absent = entries.get(writer, direct) == null;
      if (absent || overwrite) {
        // LMDB returns the value's place in its page, which saves a copy.
        ((MutableDirectBuffer) entries.reserve(writer, direct, value.capacity()))
            .putBytes(0, value, 0, value.capacity());
        writer.commit();
      }
      return absent;
    }
  }
}
