package dev.reclaim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.reclaim.Guarded.Lease;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 3, unit = MINUTES)
class GuardedTest {
  private static final class Resource implements AutoCloseable {
    final AtomicInteger closes = new AtomicInteger();

    @Override
    public void close() {
      closes.incrementAndGet();
    }
  }

  private final Resource first = new Resource();
  private final Resource second = new Resource();

  @Test
  void aStalledReaderKeepsOnlyItsOwnResource() {
    Guarded<Resource> guarded = Guarded.of(first);
    Lease<Resource> stalled = guarded.acquire();
    CompletableFuture<Void> firstClosed = guarded.replace(second);
    try (Lease<Resource> lease = guarded.acquire()) {
      assertSame(second, lease.get());
    }
    guarded.close();
    assertEquals(1, second.closes.get());
    assertSame(first, stalled.get());
    assertFalse(firstClosed.isDone() || guarded.whenClosed().isDone() || first.closes.get() > 0);
    CompletableFuture.runAsync(stalled::close).join();
    assertTrue(firstClosed.isDone() && guarded.whenClosed().isDone());
    assertEquals(1, first.closes.get());
  }

  @Test
  void closingALeaseAgainDoesNotEndTheNextInItsSlot() {
    Guarded<Resource> guarded = Guarded.of(first);
    Lease<Resource> earlier = guarded.acquire();
    earlier.close();
    try (Lease<Resource> later = guarded.acquire()) {
      earlier.close();
      guarded.close();
      earlier.close();
      assertEquals(0, later.get().closes.get());
    }
    assertThrows(IllegalStateException.class, earlier::get);
    assertEquals(1, first.closes.get());
  }

  @Test
  void leasesMayFarOutnumberTheSlots() {
    Guarded<Resource> guarded = Guarded.of(first);
    List<Lease<Resource>> leases =
        new ArrayList<>(Stream.generate(guarded::acquire).limit(20_000).toList());
    Collections.shuffle(leases, new Random(1));
    leases.subList(0, 10_000).forEach(Lease::close);
    guarded.close();
    leases.subList(0, 19_999).forEach(Lease::close);
    assertEquals(0, first.closes.get());
    leases.get(19_999).close();
    assertEquals(1, first.closes.get());
  }

  @Test
  void aReaderRegainsASlotFromLeasesThatAreKept() {
    List<Object> tokens = new ArrayList<>();
    Guarded<Resource> guarded =
        new Guarded<>(first, Runnable::run, 16, (slot, token) -> tokens.add(token));
    List<Lease<Resource>> kept = Stream.generate(guarded::acquire).limit(100).toList();
    for (int i = 0; i < 1_000; i++) {
      guarded.acquire().close();
    }
    assertEquals(101, tokens.size(), "slots made");
    kept.forEach(Lease::close);
  }

  @Test
  void refusesWhatWouldBeClosedTwiceOrNever() {
    Guarded<Resource> guarded = Guarded.of(first);
    assertThrows(IllegalArgumentException.class, () -> guarded.replace(first));
    assertThrows(NullPointerException.class, () -> guarded.replace(null));
    try (Lease<Resource> lease = guarded.acquire()) {
      guarded.replace(second).cancel(true);
      assertThrows(IllegalArgumentException.class, () -> guarded.replace(lease.get()));
    }
    guarded.close();
    guarded.close();
    Resource late = new Resource();
    assertThrows(IllegalStateException.class, () -> guarded.replace(late));
    assertThrows(IllegalStateException.class, guarded::acquire);
    assertEquals(
        List.of(1, 1, 0), Stream.of(first, second, late).map(each -> each.closes.get()).toList());
  }

  @Test
  void aCloseThatThrowsIsReportedAndStopsNothing() throws InterruptedException {
    IOException failure = new IOException("disk gone");
    Guarded<AutoCloseable> guarded =
        Guarded.of(
            () -> {
              throw failure;
            });
    Lease<AutoCloseable> lease = guarded.acquire();
    CompletableFuture<Void> replaced = guarded.replace(second);
    assertEquals(
        List.of(failure),
        reportedBy(
            () -> {
              lease.close();
              guarded.close();
            }));
    assertSame(failure, assertThrows(CompletionException.class, replaced::join).getCause());
    assertSame(
        failure, assertThrows(CompletionException.class, guarded.whenClosed()::join).getCause());
    assertEquals(1, second.closes.get());
  }

  @Test
  void closesOnTheExecutorOrElseInPlace() throws InterruptedException {
    List<Runnable> tasks = new ArrayList<>();
    RuntimeException refusal = new RejectedExecutionException();
    Guarded<Resource> guarded =
        Guarded.of(
            first,
            task -> {
              tasks.add(task);
              if (tasks.size() > 1) {
                throw refusal;
              }
            });
    CompletableFuture<Void> replaced = guarded.replace(second);
    assertEquals(List.of(refusal), reportedBy(guarded::close));
    assertEquals(List.of(0, 1), List.of(first.closes.get(), second.closes.get()));
    assertFalse(replaced.isDone() || guarded.whenClosed().isDone());
    tasks.forEach(Runnable::run);
    assertEquals(List.of(1, 1), List.of(first.closes.get(), second.closes.get()));
    assertTrue(replaced.isDone() && guarded.whenClosed().isDone());
  }

  private static List<Throwable> reportedBy(Runnable work) throws InterruptedException {
    List<Throwable> reported = new ArrayList<>();
    Thread thread = new Thread(work);
    thread.setUncaughtExceptionHandler((failed, e) -> reported.add(e));
    thread.start();
    thread.join();
    return reported;
  }

  @Test
  void noResourceIsClosedUnderAReaderWhileSlotsAreCollected() throws InterruptedException {
    Guarded<Resource> guarded = Guarded.of(first);
    List<Resource> all = new ArrayList<>(List.of(first));
    AtomicInteger reads = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable reader =
        () -> {
          while (reads.incrementAndGet() < 400_000) {
            try (Lease<Resource> lease = guarded.acquire()) {
              assertEquals(0, lease.get().closes.get());
            }
          }
        };
    List<Thread> readers = Stream.generate(() -> new Thread(reader)).limit(24).toList();
    readers.forEach(thread -> thread.setUncaughtExceptionHandler((failed, e) -> failure.set(e)));
    readers.forEach(Thread::start);
    while (all.size() < 20_000 && readers.stream().anyMatch(Thread::isAlive)) {
      all.add(new Resource());
      guarded.replace(all.get(all.size() - 1));
      if (all.size() % 5_000 == 2) {
        System.gc();
      }
    }
    for (Thread thread : readers) {
      thread.join();
    }
    guarded.close();
    assertNull(failure.get());
    assertTrue(all.stream().allMatch(each -> each.closes.get() == 1));
  }

  @Test
  void reportsALeakedLeaseButNotOneThatIsKeptOrClosed() throws InterruptedException {
    record Kept() implements AutoCloseable {
      @Override
      public void close() {}
    }
    BlockingQueue<String> warnings = new LinkedBlockingQueue<>();
    Logger logger = Logger.getLogger("dev.reclaim");
    logger.setFilter(
        record ->
            !record.getMessage().contains(GuardedTest.class.getName())
                || !warnings.add(record.getMessage()));
    try (Guarded<Kept> other = Guarded.of(new Kept());
        Lease<Kept> kept = other.acquire()) {
      other.acquire().close();
      Guarded<Resource> guarded = Guarded.of(first);
      Lease<Resource> closed = guarded.acquire();
      closed.close();
      guarded.acquire();
      while (warnings.isEmpty()) {
        System.gc();
        Thread.sleep(20);
      }
      assertTrue(warnings.take().contains(Resource.class.getName()));
      assertNull(warnings.poll(100, TimeUnit.MILLISECONDS));
      closed.close();
      guarded.acquire().close();
      guarded.close();
      assertEquals(0, first.closes.get(), "something may still be using the resource");
      assertEquals(new Kept(), kept.get());
    } finally {
      logger.setFilter(null);
    }
  }

  @Test
  void needsNoFlagAndAllocatesNothingOnceCompiled() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.endsWith(".jar"))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(java, "-Xmx64m", "-cp", classPath, Reader.class.getName())
            .redirectErrorStream(true)
            .start();
    assertEquals("allocated 0", new String(child.getInputStream().readAllBytes(), UTF_8).strip());
  }

  /** Reads until a round allocates nothing, in a JVM with no flags and no libraries. */
  static final class Reader {
    public static void main(String[] args) {
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long allocated = -1;
      try (Guarded<Resource> guarded = Guarded.of(new Resource())) {
        for (int round = 0; round < 20_000 && allocated != 0; round++) {
          guarded.replace(new Resource());
          read(guarded);
          long before = threads.getCurrentThreadAllocatedBytes();
          for (int i = 0; i < 50_000; i++) {
            read(guarded);
          }
          allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
      }
      System.out.println("allocated " + allocated);
    }

    private static int read(Guarded<Resource> guarded) {
      try (Lease<Resource> lease = guarded.acquire()) {
        return lease.get().closes.get();
      }
    }
  }
}
