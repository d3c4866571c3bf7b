package dev.reclaim.testkit;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

/** The base of suites whose tests run under {@linkplain EveryScheme every scheme}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(Watchdog.class)
@SuppressWarnings("exports") // Only JUnit needs the watchdog, and the package is open to it.
public abstract class SchemeSuite {
  /** The tag of the tests that need a JVM started with {@code -Dreclaim.checked=true}. */
  public static final String CHECKED = "checked";

  /**
   * The tag of a suite or a test that is too slow to run under every scheme in every build. With
   * {@code -Dreclaim.sample=a,b}, such a test runs under the named schemes and a share of the rest.
   * Between them, the deep tests of a suite still cover every scheme.
   */
  static final String DEEP = "reclaim.deep";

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
    List<Scheme> chosen = namedBy("reclaim.scheme", found);
    return chosen.isEmpty() ? found : chosen;
  }

  private static List<Scheme> namedBy(String property, List<Scheme> found) {
    String names = System.getProperty(property, "");
    return names.isBlank()
        ? List.of()
        : Stream.of(names.split(",")).map(name -> named(property, name.strip(), found)).toList();
  }

  private static Scheme named(String property, String name, List<Scheme> found) {
    for (Scheme scheme : found) {
      if (scheme.name().equalsIgnoreCase(name)) {
        return scheme;
      }
    }
    List<String> names = found.stream().map(Scheme::name).toList();
    throw new IllegalArgumentException(
        "-D" + property + " names '" + name + "'; choose from " + String.join(", ", names));
  }

  /** Creates a reclaimer, by default with every setting at its minimum. */
  protected Reclaimer newReclaimer(Scheme scheme) {
    return Reclaimer.builder(scheme).minimal().build();
  }

  /** Returns the schemes for one test: all of the suite's, unless it is deep and is sampled. */
  final List<Scheme> schemesFor(TestInfo test) {
    if (Effort.isStress() || !test.getTags().contains(DEEP)) {
      return schemes();
    }
    List<String> always =
        namedBy("reclaim.sample", Reclaimer.schemes()).stream().map(Scheme::name).toList();
    return always.isEmpty()
        ? schemes()
        : new SchemeSample(getClass(), always)
            .choose(test.getTestMethod().orElseThrow(), schemes());
  }

  final Stream<Named<Scheme>> namedSchemes(TestInfo test) {
    return schemesFor(test).stream().map(scheme -> Named.of(scheme.name(), scheme));
  }
}
