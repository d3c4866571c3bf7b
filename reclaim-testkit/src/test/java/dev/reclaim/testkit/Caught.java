package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.function.Executable;

/** Asserts that a test of the kit fails, and for the right reason. */
final class Caught {
  private Caught() {}

  static void assertCaught(String reason, Executable test) {
    StringWriter report = new StringWriter();
    assertThrows(Throwable.class, test, "the flaw went unnoticed")
        .printStackTrace(new PrintWriter(report));
    assertTrue(report.toString().contains(reason), () -> "no '" + reason + "' in " + report);
  }

  static void assertCaught(OwnershipException.Kind kind, Executable test) {
    assertCaught(kind + ": ", test);
  }
}
