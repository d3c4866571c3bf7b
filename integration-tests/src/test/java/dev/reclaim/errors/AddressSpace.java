package dev.reclaim.errors;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.agrona.collections.LongArrayList;

/** Keeps this process from mapping more memory, and takes nearly all that the thread can get. */
final class AddressSpace implements AutoCloseable {
  private static final int RLIMIT_AS = 9;
  private static final int PIECE = 32 << 10;

  /** What is left for the structure to grow into. */
  private static final int PIECES_LEFT = 8;

  /** Holes that are too small for a slab serve the JVM, which cannot survive a refusal. */
  private static final int HOLE = 1_500;

  private final long[] usual = new long[2];
  private final LongArrayList ballast = new LongArrayList();
  private long limit;

  static AddressSpace exhaust() {
    AddressSpace space = leaving(0);
    space.fill();
    return space;
  }

  /** Lets the process map only so many more bytes, and takes none of them. */
  static AddressSpace leaving(long bytes) {
    AddressSpace space = new AddressSpace();
    call("getrlimit", space.usual);
    space.limit = mappedBytes() + bytes;
    call("setrlimit", new long[] {space.limit, space.usual[1]});
    return space;
  }

  long bytesLeft() {
    return limit - mappedBytes();
  }

  private void fill() {
    LongArrayList holes = new LongArrayList();
    for (long piece = Native.malloc(PIECE); piece != 0; piece = Native.malloc(PIECE)) {
      ballast.addLong(piece);
      if (holes.size() < 256) {
        holes.addLong(Native.malloc(HOLE));
      }
    }
    holes.forEachOrderedLong(Native::free);
    for (int i = 0; i < PIECES_LEFT; i++) {
      Native.free(ballast.removeAt(ballast.size() - 1));
    }
  }

  private static long mappedBytes() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
      String line = lines.filter(each -> each.startsWith("VmSize:")).findFirst().orElseThrow();
      return Long.parseLong(line.replaceAll("\\D", "")) << 10;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    ballast.forEachOrderedLong(Native::free);
    call("setrlimit", usual);
  }

  private static void call(String name, long[] limits) {
    Object[] arguments = {RLIMIT_AS, limits};
    if (Function.getFunction(Platform.C_LIBRARY_NAME, name).invokeInt(arguments) != 0) {
      throw new AssertionError(name + " failed with error " + Native.getLastError());
    }
  }
}
