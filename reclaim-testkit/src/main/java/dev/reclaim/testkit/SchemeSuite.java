package dev.reclaim.testkit;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

/** The base of suites whose tests run under {@linkplain EveryScheme every scheme}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(Watchdog.class)
@SuppressWarnings("exports") // Only JUnit needs the watchdog, and the package is open to it.
public abstract class SchemeSuite {
  /** The tag of the tests that need a JVM started with {@code -Dreclaim.checked=true}. */
  public static final String CHECKED = "checked";

  /** For subclasses. */
  protected SchemeSuite() {}

  /** Returns the schemes to test under: by default, the {@linkplain #installed installed} ones. */
  protected List<Scheme> schemes() {
    return installed();
  }

  /** Returns all schemes found, or those that {@code -Dreclaim.scheme=a,b} names. */
  protected static List<Scheme> installed() {
    List<Scheme> found = Reclaimer.schemes();
    if (found.isEmpty()) {
      throw new IllegalStateException(
          "No reclaimer is installed: add a test dependency such as reclaim-hazard");
    }
    String chosen = System.getProperty("reclaim.scheme", "");
    if (chosen.isBlank()) {
      return found;
    }
    return Stream.of(chosen.split(",")).map(name -> named(name.strip(), found)).toList();
  }

  private static Scheme named(String name, List<Scheme> found) {
    for (Scheme scheme : found) {
      if (scheme.name().equalsIgnoreCase(name)) {
        return scheme;
      }
    }
    List<String> names = found.stream().map(Scheme::name).toList();
    throw new IllegalArgumentException(
        "-Dreclaim.scheme names '" + name + "'; choose from " + String.join(", ", names));
  }

  /** Creates a reclaimer, by default with every setting at its minimum. */
  protected Reclaimer newReclaimer(Scheme scheme) {
    return Reclaimer.builder(scheme).minimal().build();
  }

  final Stream<Named<Scheme>> namedSchemes() {
    return schemes().stream().map(scheme -> Named.of(scheme.name(), scheme));
  }
}
