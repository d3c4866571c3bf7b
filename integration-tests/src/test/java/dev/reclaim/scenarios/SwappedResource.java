package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** A resource that is read under guards, and whose replaced versions are closed by deferral. */
final class SwappedResource implements AutoCloseable {
  final Reclaimer reclaimer;

  private final AtomicInteger open = new AtomicInteger(1);
  private final AtomicReference<Version> current = new AtomicReference<>(new Version());

  /** Without a reclaimer it is the sequential model, on which the calls change nothing. */
  SwappedResource(Reclaimer reclaimer) {
    this.reclaimer = reclaimer;
  }

  /** Reads twice under one guard, with a refresh in between. */
  void read() {
    if (reclaimer == null) {
      return;
    }
    try (Guard guard = reclaimer.enter()) {
      current.get().use();
      guard.refresh();
      current.get().use();
    }
  }

  void replace() {
    if (reclaimer != null) {
      open.incrementAndGet();
      reclaimer.defer(current.getAndSet(new Version()));
    }
  }

  int open() {
    return open.get();
  }

  @Override
  public void close() {
    assertEquals(1, open(), "versions left open, or closed twice");
  }

  private final class Version implements Runnable {
    private volatile boolean closed;

    void use() {
      if (closed) {
        throw new AssertionError("closed under a reader");
      }
    }

    @Override
    public void run() {
      closed = true;
      open.decrementAndGet();
    }
  }
}
