package dev.reclaim.bench.result;

import static dev.reclaim.bench.Fixtures.FORMAT_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.reclaim.bench.Fixtures;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFormatTest {
  private static final String ACCENTED = FORMAT_1.replace("my-map", "größe-表");

  @TempDir Path directory;

  @Test
  void everyFieldOfAStoredFileIsReadAndWrittenUnderItsName() throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    for (String file : List.of(FORMAT_1, Fixtures.RELEASED_COMPARE, Fixtures.RELEASED_STALL)) {
      assertKeeps(mapper.readTree(file), mapper.readTree(JsonFormat.write(read(file))), "");
    }
  }

  @Test
  void aRunSurvivesBeingWrittenAndRead() throws IOException {
    Run run = read(ACCENTED);
    assertEquals(run, read(JsonFormat.write(run)));
  }

  @Test
  void mostFieldsAreOptional() throws IOException {
    Result result = read(Fixtures.minimal("\"stack\"")).results().get(0);
    assertEquals(5e6, result.figures().opsPerSecond());
    assertNull(result.figures().latencyNanos());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void encodingAndLineEndsMakeNoDifference(String charset) throws IOException {
    for (String mark : new String[] {"", "\uFEFF"}) {
      byte[] bytes = (mark + ACCENTED.replace("\n", "\r\n")).getBytes(charset);
      assertEquals(read(ACCENTED), JsonFormat.read(Files.write(directory.resolve("a"), bytes)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UNIFORM", " uniform ", "ｕｎｉｆｏｒｍ"})
  void theSpellingOfAKeywordMakesNoDifference(String typed) throws IOException {
    assertEquals(read(FORMAT_1), read(FORMAT_1.replaceFirst("uniform", typed)));
  }

  @Test
  void extraFieldsMakeNoDifference() throws IOException {
    String extended =
        FORMAT_1.replaceAll(
            "\"(format|cpu|structure|min|p50|start|seconds)\":", "\"later\": {\"a\": [1]}, $0");
    assertEquals(read(FORMAT_1), read(extended));
  }

  @Test
  void aFileThatIsCutAnywhereSaysSo() throws IOException {
    for (int length = 1; length < FORMAT_1.lastIndexOf('}'); length += 37) {
      assertRefused("it is cut short", Fixtures.save(directory, FORMAT_1.substring(0, length)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                | it is empty
          <html></html>                     | it is not valid JSON (Unexpected character '<') at line 1
          structure,reclaimer               | it is not valid JSON
          [{"benchmark": "a"}]              | it is not a Reclaim result file
          {"format": "yaml", "results": []} | must be the number 1, not "yaml"
          {"format": 2}                     | it has format 2, newer than 1
          {"format": 1, "results": []} {}   | it is not valid JSON
          {"format": 1, "results": [7]}     | result 1 is not an object
          """)
  void aForeignOrNewerFileGetsOneLine(String text, String expected) throws IOException {
    assertRefused(expected, Fixtures.save(directory, text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "reclaimer": "epoch", | ''                      | 'reclaimer' is missing
          "threads": 2          | "threads": "two"        | 'threads' is missing or has the wrong
          "threads": 2          | "threads": 0            | 'threads' must be a number from 1
          "opsPerSecond": 5e6   | "opsPerSecond": 1e999   | 'opsPerSecond' must be a number
          "opsPerSecond": 5e6   | "other": 1              | 'opsPerSecond' is missing
          "keys": 10            | "keys": 10, "keys": 11  | Duplicate
          """)
  void aDamagedResultIsNamed(String good, String bad, String expected) throws IOException {
    String text = Fixtures.minimal("\"stack\"").replace(good, bad);
    assertRefused(expected, Fixtures.save(directory, text));
  }

  @Test
  void aHugeOrDeepFileGetsOneLine() throws IOException {
    Path huge = directory.resolve("huge.json");
    try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
      file.setLength((32 << 20) + 1);
    }
    assertRefused("over the limit of 32 MiB", huge);
    assertRefused("nesting depth", Fixtures.save(directory, "[".repeat(100_000)));
  }

  private Run read(String text) throws IOException {
    return JsonFormat.read(Fixtures.save(directory, text));
  }

  private static void assertRefused(String expected, Path file) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> JsonFormat.read(file)).getMessage();
    assertTrue(message.startsWith("Cannot read " + file) && message.contains(expected), message);
    assertEquals(1, message.lines().count(), message);
  }

  /** Checks that all of {@code old} is in {@code now}, which may have more fields. */
  private static void assertKeeps(JsonNode old, JsonNode now, String path) {
    if (old.isObject()) {
      old.forEachEntry((name, value) -> assertKeeps(value, now.path(name), path + "/" + name));
    } else if (old.isArray()) {
      for (int i = 0; i < old.size(); i++) {
        assertKeeps(old.get(i), now.path(i), path + "/" + i);
      }
    } else {
      assertEquals(old, now, path);
    }
  }
}
