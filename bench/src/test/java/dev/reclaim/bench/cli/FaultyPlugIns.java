package dev.reclaim.bench.cli;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;
import dev.reclaim.structures.Structures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;

/** Queues and a scheme that go wrong, each in its own way. */
public final class FaultyPlugIns implements StructureProvider {
  /** Names a directory in which a hanging JVM locks {@code lock}, then creates {@code hanging}. */
  static final String SIGNALS = "faulty.signals";

  /** Makes a queue fail when it is closed, unless some peek has taken this long. */
  static final String STALL_MILLIS = "faulty.stallMillis";

  /** Returns a class path entry that offers these plug-ins. */
  static Path register(Path directory) throws IOException {
    Path root = directory.resolve("faulty");
    offer(root, StructureProvider.class, FaultyPlugIns.class.getName());
    offer(root, Scheme.class, ThrowingScheme.class.getName());
    return root;
  }

  static void offer(Path root, Class<?> service, String... providers) throws IOException {
    Path services = Files.createDirectories(root.resolve("META-INF/services"));
    Files.write(services.resolve(service.getName()), List.of(providers));
  }

  @Override
  public List<Structure<?>> structures() {
    return List.of(
        queue("throws", push -> push <= 100 || raise(new IllegalStateException("on\npurpose"))),
        queue("loses", push -> push != 50),
        queue("dies", push -> halt()),
        queue("hangs", push -> hang()),
        queue("exhausted", push -> push <= 100 || raise(new PoolExhaustedException("Full"))));
  }

  /** Describes a queue that asks, with each push's number, whether to carry the push out. */
  private static Structure<LongQueue> queue(String name, LongPredicate fault) {
    return Structure.offHeap(
        name,
        "faulty",
        LongQueue.class,
        (reclaimer, capacity) ->
            new FaultyQueue(
                Structures.queue(reclaimer, capacity), fault, new AtomicLong(), new AtomicLong()));
  }

  private static boolean raise(RuntimeException exception) {
    throw exception;
  }

  private static boolean halt() {
    Runtime.getRuntime().halt(7);
    return false;
  }

  private static synchronized boolean hang() {
    Path signals = Path.of(System.getProperty(SIGNALS));
    try (FileChannel channel = openLock(signals);
        FileLock lock = channel.lock()) {
      Files.writeString(signals.resolve("hanging"), "");
      new Semaphore(0).acquireUninterruptibly();
      return lock.isValid();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static FileChannel openLock(Path signals) throws IOException {
    return FileChannel.open(
        signals.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }

  private record FaultyQueue(
      LongQueue queue, LongPredicate fault, AtomicLong pushes, AtomicLong longestPeek)
      implements LongQueue {
    @Override
    public void push(long value) {
      if (fault.test(pushes.incrementAndGet())) {
        queue.push(value);
      }
    }

    @Override
    public boolean pop(LongConsumer sink) {
      return queue.pop(sink);
    }

    @Override
    public boolean peek(LongConsumer sink) {
      long start = System.nanoTime();
      boolean found = queue.peek(sink);
      longestPeek.accumulateAndGet(System.nanoTime() - start, Math::max);
      return found;
    }

    @Override
    public void close() {
      queue.close();
      if (longestPeek.get() / 1_000_000 < Long.getLong(STALL_MILLIS, 0)) {
        throw new IllegalStateException("No thread was parked inside a peek");
      }
    }
  }

  /** Can be listed, but not used. */
  public static final class ThrowingScheme implements Scheme {
    @Override
    public String name() {
      return "throwing-scheme";
    }

    @Override
    public String guarantee() {
      return "none at all";
    }

    @Override
    public Reclaimer create(Settings settings) {
      throw new UnsupportedOperationException("no reclaimer");
    }
  }

  /** Cannot even be listed. */
  public static final class ThrowingProvider implements StructureProvider {
    @Override
    public List<Structure<?>> structures() {
      throw new IllegalStateException("no structures");
    }
  }

  /** Claims one of our names. */
  public static final class Impostor implements StructureProvider {
    @Override
    public List<Structure<?>> structures() {
      return List.of(queue("Stack", push -> true));
    }
  }
}
