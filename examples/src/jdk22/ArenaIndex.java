import static java.nio.channels.FileChannel.MapMode.READ_ONLY;

import dev.reclaim.Guarded;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Maps two files in turn through arenas. It needs JDK 22, so a test runs it from its source. */
public final class ArenaIndex {
  record Mapping(Arena arena, MemorySegment bytes) implements AutoCloseable {
    static Mapping of(Path file) throws IOException {
      Arena arena = Arena.ofShared();
      try (FileChannel channel = FileChannel.open(file)) {
        return new Mapping(arena, channel.map(READ_ONLY, 0, channel.size(), arena));
      } catch (IOException | RuntimeException e) {
        arena.close();
        throw e;
      }
    }

    @Override
    public void close() {
      arena.close();
    }
  }

  public static void main(String[] args) throws IOException {
    Path oldFile = Path.of(args[0]);
    Path newFile = Path.of(args[1]);
    try (Guarded<Mapping> index = Guarded.of(Mapping.of(oldFile))) {
      MemorySegment old;
      try (Guarded.Lease<Mapping> lease = index.acquire()) {
        old = lease.get().bytes();
        index.replace(Mapping.of(newFile));
        System.out.println(old.get(ValueLayout.JAVA_BYTE, 0)); // The lease keeps it mapped.
      }
      System.out.println(old.scope().isAlive()); // false
    }
  }
}
