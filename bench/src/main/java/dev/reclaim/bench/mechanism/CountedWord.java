package dev.reclaim.bench.mechanism;

import dev.reclaim.bench.workload.SharedWord;
import java.util.concurrent.atomic.AtomicInteger;

/** A word in a resource that counts its readers, in the quickest way: an add, and no CAS loop. */
final class CountedWord implements SharedWord {
  private record Resource(AtomicInteger references, long word) {}

  private volatile Resource current = new Resource(new AtomicInteger(1), VALUE);

  @Override
  public long read() {
    Resource resource = current;
    if (resource.references.getAndIncrement() <= 0) {
      throw new IllegalStateException("The resource is closed");
    }
    long word = resource.word;
    resource.references.decrementAndGet();
    return word;
  }

  @Override
  public void close() {
    current = new Resource(new AtomicInteger(), 0);
  }
}
