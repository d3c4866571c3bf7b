package com.example.index;

import dev.reclaim.Guarded;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** An index that any thread can search while another switches it to a new file. */
public final class LiveIndex implements AutoCloseable {
  private final Guarded<MappedIndex> index;

  public LiveIndex(Path file) throws IOException {
    index = Guarded.of(new MappedIndex(file));
  }

  public OptionalLong search(long key) {
    try (Guarded.Lease<MappedIndex> lease = index.acquire()) {
      return lease.get().search(key);
    }
  }

  /** Returns a future that completes once the old file is unmapped, and so can be deleted. */
  public CompletableFuture<Void> switchTo(Path file) throws IOException {
    MappedIndex next = new MappedIndex(file);
    try {
      return index.replace(next);
    } catch (IllegalStateException closed) {
      next.close(); // It was not taken over.
      throw closed;
    }
  }

  @Override
  public void close() {
    index.close();
  }
}
