package com.example.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.testkit.Crowd;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.io.TempDir;

class LiveIndexTest {
  private static final int KEYS = 1_000;
  private static final int EDITIONS = 40;
  private static final Path MAPPINGS = Path.of("/proc/self/maps");

  @TempDir Path directory;

  @Test
  void filesAreUnmappedUnderLiveReaders() throws IOException {
    AtomicBoolean done = new AtomicBoolean();
    LiveIndex index = new LiveIndex(edition(0));
    try (index) {
      Crowd.run(
          3,
          thread -> {
            if (thread == 0) {
              publishEditions(index, done);
            }
            long newest = 0;
            for (long key = 0; !done.get(); key = (key + 7) % KEYS) {
              long edition = index.search(key).orElseThrow() - key;
              assertTrue(edition >= newest && edition <= EDITIONS, "edition " + edition);
              newest = edition;
            }
          });
      assertEquals(EDITIONS, index.search(0).orElseThrow());
      assertTrue(index.search(KEYS).isEmpty());
    }
    assertThrows(IllegalStateException.class, () -> index.switchTo(edition(0)));
    if (Files.exists(MAPPINGS)) {
      assertFalse(Files.readString(MAPPINGS).contains(directory.toString()), "a file is mapped");
    }
  }

  private void publishEditions(LiveIndex index, AtomicBoolean done) {
    try {
      for (int number = 1; number <= EDITIONS; number++) {
        index.switchTo(edition(number)).join();
        Files.delete(directory.resolve("edition-" + (number - 1)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      done.set(true);
    }
  }

  private Path edition(int number) throws IOException {
    TreeMap<Long, Long> contents = new TreeMap<>();
    for (long key = 0; key < KEYS; key++) {
      contents.put(key, key + number);
    }
    Path file = directory.resolve("edition-" + number);
    MappedIndex.write(file, contents);
    return file;
  }

  @Test
  @EnabledForJreRange(minVersion = 22)
  void theArenaVersionRunsWithNoFlag() throws IOException {
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                "src/jdk22/ArenaIndex.java",
                Files.write(directory.resolve("old"), new byte[] {7}).toString(),
                Files.write(directory.resolve("new"), new byte[] {8}).toString())
            .redirectErrorStream(true)
            .start();
    assertEquals(
        List.of("7", "false"),
        new String(program.getInputStream().readAllBytes(), UTF_8).lines().toList());
  }
}
