package dev.reclaim.bench.fork;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads how much memory this JVM has in use. */
final class Footprint {
  private Footprint() {}

  /** Returns the physical memory of this process, or null where Linux's files are absent. */
  static @Nullable Long resident() {
    // What the JIT has freed would otherwise go back to the system at a moment of its own choosing.
    Diagnostics.run("systemTrimNativeHeap");
    try (Stream<String> lines = Files.lines(Path.of("/proc/self/smaps_rollup"))) {
      return lines
          .filter(line -> line.startsWith("Rss:"))
          .map(line -> Long.parseLong(line.replaceAll("[^0-9]", "")) << 10)
          .findFirst()
          .orElse(null);
    } catch (IOException | UncheckedIOException notLinux) {
      return null;
    }
  }

  static long liveHeap() {
    // Fetched before collecting, or what that allocates for good would count the second time only.
    List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans();
    ManagementFactory.getMemoryMXBean().gc();
    long bytes = 0;
    for (MemoryPoolMXBean pool : pools) {
      MemoryUsage afterCollection = pool.getCollectionUsage();
      bytes += afterCollection == null ? 0 : afterCollection.getUsed();
    }
    return bytes;
  }
}
