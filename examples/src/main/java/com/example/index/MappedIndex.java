package com.example.index;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.SortedMap;
import org.agrona.IoUtil;

/** A mapped file of sorted pairs of longs. A search after {@link #close} would crash the JVM. */
public final class MappedIndex implements AutoCloseable {
  private static final int ENTRY_BYTES = 2 * Long.BYTES;

  private final MappedByteBuffer entries;

  /** Maps a file that {@link #write} made. */
  public MappedIndex(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      if (channel.size() % ENTRY_BYTES != 0) {
        throw new IOException(file + " is not an index: it ends within an entry");
      }
      entries = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
    }
  }

  /** Writes an index file, which must not be one that is mapped. */
  public static void write(Path file, SortedMap<Long, Long> contents) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(contents.size() * ENTRY_BYTES);
    contents.forEach((key, value) -> bytes.putLong(key).putLong(value));
    Files.write(file, bytes.array());
  }

  /** Returns the key's value, by binary search. */
  public OptionalLong search(long key) {
    int low = 0;
    int high = entries.capacity() / ENTRY_BYTES;
    while (low < high) {
      int middle = (low + high) >>> 1;
      long found = entries.getLong(middle * ENTRY_BYTES);
      if (found == key) {
        return OptionalLong.of(entries.getLong(middle * ENTRY_BYTES + Long.BYTES));
      } else if (found < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return OptionalLong.empty();
  }

  @Override
  public void close() {
    IoUtil.unmap(entries);
  }
}
