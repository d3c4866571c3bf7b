package dev.reclaim.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Result files for tests. */
public final class Fixtures {
  /** Every field of format 1, with made-up figures. It must open for ever, so never edit it. */
  public static final String FORMAT_1 = resource("/format-1.json");

  /** Made-up figures of two schemes and the baseline, with and without updates. */
  public static final String BASELINE = resource("/baseline.json");

  /** What {@code compare} wrote at the release, commit 066f586. Never edit it. */
  public static final String RELEASED_COMPARE = resource("/released-compare.json");

  /** What {@code stall} wrote at the release. Never edit it. */
  public static final String RELEASED_STALL = resource("/released-stall.json");

  private Fixtures() {}

  /** Returns a file with only the fields that every result must have. */
  public static String minimal(String structureAsJson) {
    return """
        {"format": 1, "results": [
          {"structure": %s, "reclaimer": "epoch", "threads": 2, "keys": 10, "opsPerSecond": 5e6}]}
        """
        .formatted(structureAsJson);
  }

  /** Saves text as UTF-8 in a new file of the directory. */
  public static Path save(Path directory, String text) throws IOException {
    return Files.writeString(Files.createTempFile(directory, "results", ".json"), text);
  }

  private static String resource(String name) {
    try (InputStream in = Fixtures.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
