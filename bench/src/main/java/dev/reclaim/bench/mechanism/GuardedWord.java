package dev.reclaim.bench.mechanism;

import dev.reclaim.Guarded;
import dev.reclaim.bench.workload.SharedWord;

/** A word in a resource that a {@link Guarded} keeps alive. */
final class GuardedWord implements SharedWord {
  private record Resource(long word) implements AutoCloseable {
    @Override
    public void close() {}
  }

  private final Guarded<Resource> resource = Guarded.of(new Resource(VALUE));

  @Override
  public long read() {
    try (Guarded.Lease<Resource> lease = resource.acquire()) {
      return lease.get().word;
    }
  }

  @Override
  public void close() {
    resource.close();
  }
}
