package dev.reclaim.bench.catalog;

import dev.reclaim.bench.result.Machine;
import dev.reclaim.bench.spi.Sizing;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.workload.Blocks;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedByteMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A peer whose library is not in the benchmark's jar. Its adapter is a source file in the directory
 * {@code bench/peers/LIBRARY}, and is compiled when the peer is named.
 *
 * @param library the name of that directory, and of its profile in the {@code pom.xml} beside it
 * @param adapter the class, whose public constructor takes a {@link Sizing}
 * @param jvmFlags what the library needs
 */
public record HeavyPeer(
    String name,
    String description,
    Class<? extends AutoCloseable> type,
    String library,
    String adapter,
    List<String> jvmFlags) {
  private static final List<String> BUFFERS = opens("java.base", "java.nio", "sun.nio.ch");

  private static final List<String> CHRONICLE =
      Stream.of(
              List.of("-Dchronicle.analytics.disable=true", "--add-modules=jdk.compiler"),
              opens(
                  "java.base",
                  "java.lang",
                  "java.lang.reflect",
                  "java.io",
                  "java.util",
                  "sun.nio.ch",
                  "jdk.internal.ref"),
              opens("jdk.compiler", "com.sun.tools.javac", "com.sun.tools.javac.file"))
          .flatMap(List::stream)
          .toList();

  /** Every such peer. */
  public static final List<HeavyPeer> ALL =
      List.of(
          new HeavyPeer(
              "bookkeeper-hash-map",
              "BookKeeper's ConcurrentLongLongHashMap, sized for the entries, in 64 sections; updates lock one",
              LongMap.class,
              "bookkeeper",
              "BookKeeperPeer",
              List.of()),
          new HeavyPeer(
              "chronicle-map",
              "Chronicle Map of longs, off the heap, sized for the entries, without checksums; locks a segment",
              LongMap.class,
              "chronicle",
              "ChronicleLongPeer",
              CHRONICLE),
          new HeavyPeer(
              "chronicle-bytes-map",
              "Chronicle Map of bytes, likewise, and told the lengths",
              ByteMap.class,
              "chronicle",
              "ChronicleBytePeer",
              CHRONICLE),
          new HeavyPeer(
              "ohc",
              "OHC in linked mode, off the heap, sized for the entries, in 64 segments; locks one",
              ByteMap.class,
              "ohc",
              "OhcPeer",
              BUFFERS),
          new HeavyPeer(
              "lmdb",
              "LMDB, with a writable map and no syncing, a transaction for each operation; one writer",
              OrderedByteMap.class,
              "lmdb",
              "LmdbPeer",
              BUFFERS),
          new HeavyPeer(
              "netty-allocator",
              "Netty's PooledByteBufAllocator, direct, on Netty's own threads, without leak detection; frees at once",
              Blocks.class,
              "netty",
              "NettyPeer",
              List.of(
                  "-Djmh.executor=CUSTOM",
                  "-Djmh.executor.class=NettyThreads",
                  "-Dio.netty.leakDetection.level=disabled",
                  "-Dio.netty.noUnsafe=false",
                  "-Dio.netty.maxDirectMemory=" + Machine.physicalMemory() / 2,
                  "-Dio.netty.allocator.maxCachedBufferCapacity=65536",
                  "-Dio.netty.tryReflectionSetAccessible=true",
                  BUFFERS.get(0))));

  /** Returns the peer with this name, if there is one. */
  public static Optional<HeavyPeer> named(String name) {
    return ALL.stream().filter(peer -> peer.name.equals(name)).findFirst();
  }

  /** Describes it without touching its library, which only a measured JVM has. */
  Structure<?> structure() {
    return describe(type);
  }

  private <T extends AutoCloseable> Structure<T> describe(Class<T> kind) {
    return Structure.sizedPeer(
        name,
        description,
        kind,
        sizing -> {
          try {
            return Class.forName(adapter)
                .asSubclass(kind)
                .getConstructor(Sizing.class)
                .newInstance(sizing);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
          }
        });
  }

  private static List<String> opens(String module, String... packages) {
    return Stream.of(packages)
        .map(name -> "--add-opens=" + module + "/" + name + "=ALL-UNNAMED")
        .toList();
  }
}
