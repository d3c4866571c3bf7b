package dev.reclaim.bench.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;

/** What the command line did, when run in this JVM. */
record Cli(int status, String out, String err) {
  /** Options that make a cell as cheap as it can be. */
  static final String BRIEFLY =
      " --warmup 0 --time 20ms --keys 100 --jvm-arg=-XX:TieredStopAtLevel=1";

  /** Runs a line that is split at spaces, with each {@code {}} standing for the next value. */
  static Cli run(String line, Object... values) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        new Main(arguments(line, values), new PrintWriter(out, true), new PrintWriter(err, true))
            .execute();
    return new Cli(status, out.toString(), err.toString());
  }

  static List<String> arguments(String line, Object... values) {
    List<String> arguments = new ArrayList<>();
    int next = 0;
    for (String word : line.split(" ")) {
      arguments.add(word.contains("{}") ? word.replace("{}", values[next++].toString()) : word);
    }
    return arguments;
  }

  static void assertContains(String expected, String text) {
    assertTrue(text.contains(expected), () -> "No '" + expected + "' in:\n" + text);
  }

  Cli succeeded() {
    assertEquals(0, status, err);
    return this;
  }

  /** Checks that the only output is one line with this in it, so that no cell was started. */
  void refusedWith(String expected) {
    assertContains(expected, err);
    assertEquals(1, err.lines().count(), err);
    assertEquals("", out);
    assertEquals(2, status);
  }
}
