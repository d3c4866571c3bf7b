package dev.reclaim.testkit;

import dev.reclaim.spi.Scheme;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.platform.commons.annotation.Testable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;

/**
 * Chooses the schemes for the deep tests of a suite under {@code -Dreclaim.sample}.
 *
 * <p>Every deep test runs under the schemes that the property names. The other schemes are dealt
 * out to the tests like cards, until each scheme has a test and each test has a scheme. Tests with
 * and without checked mode are dealt separately, so that each mode covers every scheme.
 */
final class SchemeSample {
  /** The tag of a short test that runs under every scheme, although its suite is tagged deep. */
  static final String EVERY_PAIR = "reclaim.every-pair";

  private final Class<?> suite;
  private final List<String> always;

  SchemeSample(Class<?> suite, List<String> always) {
    this.suite = suite;
    this.always = always;
  }

  /** Returns the schemes, among the given ones, under which the test runs. */
  List<Scheme> choose(Method test, List<Scheme> schemes) {
    List<Scheme> dealt = schemes.stream().filter(each -> !always.contains(each.name())).toList();
    if (!isDeep(test) || dealt.isEmpty()) {
      return schemes;
    }
    List<Scheme> chosen = new ArrayList<>(schemes);
    chosen.removeAll(dealt);
    List<String> tests = deepTestsInTheModeOf(test);
    // Suites start the deal at different schemes, so that a test meets other schemes elsewhere.
    int first = Effort.random(suite.getName()).nextInt(dealt.size());
    int cards = Math.max(tests.size(), dealt.size());
    for (int card = tests.indexOf(test.getName()); card < cards; card += tests.size()) {
      chosen.add(dealt.get((first + card) % dealt.size()));
    }
    return chosen;
  }

  private List<String> deepTestsInTheModeOf(Method test) {
    return AnnotationSupport.findAnnotatedMethods(
            suite, Testable.class, HierarchyTraversalMode.TOP_DOWN)
        .stream()
        .filter(each -> each.equals(test) || takesASample(each))
        .filter(each -> hasTag(each, SchemeSuite.CHECKED) == hasTag(test, SchemeSuite.CHECKED))
        .map(Method::getName)
        .distinct()
        .sorted()
        .toList();
  }

  private boolean takesASample(Method test) {
    return isDeep(test)
        && (AnnotationSupport.isAnnotated(test, EveryScheme.class)
            || declaresTag(test, SchemeSuite.DEEP));
  }

  private boolean isDeep(Method test) {
    return hasTag(test, SchemeSuite.DEEP) && !hasTag(test, EVERY_PAIR);
  }

  private boolean hasTag(Method test, String tag) {
    return declaresTag(test, tag) || declaresTag(suite, tag);
  }

  private static boolean declaresTag(AnnotatedElement element, String tag) {
    return AnnotationSupport.findRepeatableAnnotations(element, Tag.class).stream()
        .anyMatch(each -> each.value().equals(tag));
  }
}
