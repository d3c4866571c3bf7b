package dev.reclaim.testkit;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.internal.Arena;
import dev.reclaim.testkit.internal.CheckedMonitor;
import dev.reclaim.testkit.internal.LincheckDriver;
import dev.reclaim.testkit.internal.LincheckDriver.Start;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agrona.UnsafeApi;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;

/**
 * Explores the interleavings of races with Lincheck's model checker, in checked mode. Threads
 * switch at each access to shared memory, off the heap or on it, and those with the fewest switches
 * come first. Each execution must be linearizable, take no lock, and account for every node.
 *
 * <p>Each {@link #check} rewrites classes, which takes a second or so: add all races first. Not
 * thread-safe.
 */
public final class ModelChecker {
  /** Loops are left alone up to this many turns, after which they count as waiting. */
  private static final int LOOP_BOUND = 5_000;

  private static final String INTERNAL = CheckedMonitor.class.getPackageName() + ".";

  /** The methods of checked mode that lead to a switch point. */
  private static final Set<String> SWITCHING =
      Set.of("switchPoint", "step", "beforeRead", "afterRead", "beforeWrite", "access", "call");

  /** With this many interleavings, some must switch threads in the middle of a call. */
  private static final int ENOUGH_TO_OVERLAP = 20;

  private final List<ExecutionScenario> scenarios = new ArrayList<>();
  private final List<Start<?>> starts = new ArrayList<>();
  private final List<Object> samples = new ArrayList<>();
  private final Arena arena = new Arena();
  private boolean insideScheme;

  /** Creates a checker with no races. */
  public ModelChecker() {
    CheckedMonitor.get();
    // Otherwise it warns about each field of each record and lambda that it meets.
    System.getProperties().putIfAbsent("lincheck.logLevel", "ERROR");
  }

  /**
   * Also switches threads inside borrowing, allocating, retiring and scanning, which otherwise
   * count as single steps. It is for testing a scheme; it makes far more interleavings.
   */
  public ModelChecker insideScheme() {
    insideScheme = true;
    return this;
  }

  /** Adds a race of at least two threads. */
  public <S extends AutoCloseable> ModelChecker add(Subject<S> subject, Race<S> race) {
    Start<S> start = new Start<>(subject, race.setup(), arena, new AtomicBoolean());
    starts.add(start);
    collectSamples(subject, race);
    scenarios.add(
        new ExecutionScenario(
            List.of(actor("start", start)),
            race.threads().stream()
                .map(calls -> calls.stream().map(call -> actor("call", call)).toList())
                .toList(),
            List.of(actor("contents")),
            null));
    return this;
  }

  /** Runs the threads one after another, so that the objects that they need come to exist. */
  private <S extends AutoCloseable> void collectSamples(Subject<S> subject, Race<S> race) {
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.compare(race.setup());
      race.threads().forEach(trial::compare);
      // Lincheck cannot look inside a record.
      race.threads().forEach(calls -> calls.forEach(call -> samples.add(call.action())));
      race.threads().forEach(samples::addAll);
      try (Guard guard = trial.reclaimer().enter()) {
        samples.addAll(List.of(trial.structure(), trial.reclaimer(), guard));
      }
    }
  }

  /**
   * Tries up to this many interleavings of each race. With none, the calling test is skipped.
   *
   * @throws AssertionError with the results and the interleaving, if one goes wrong
   */
  public void check(int interleavings) {
    assumeTrue(interleavings > 0, "the model checker is turned off");
    ModelCheckingOptions options =
        new ModelCheckingOptions()
            .iterations(0)
            .invocationsPerIteration(interleavings)
            .sequentialSpecification(LincheckDriver.Specification.class)
            .minimizeFailedScenario(false)
            .checkObstructionFreedom(true)
            .enableAwaitLoopsAnalysis(false)
            .loopIterationsBeforeThreadSwitch(LOOP_BOUND)
            .loopBound(LOOP_BOUND + 1);
    skipBookkeeping(options);
    scenarios.forEach(options::addCustomScenario);
    try (arena) {
      LincheckDriver.withSamples(samples, () -> options.check(LincheckDriver.class));
    }
    for (Start<?> start : starts) {
      assertTrue(
          start.overlapped().get() || interleavings < ENOUGH_TO_OVERLAP,
          () -> "The model checker found no switch point inside the calls on " + start);
    }
  }

  private void skipBookkeeping(ModelCheckingOptions options) {
    Predicate<String> guard = name -> name.startsWith(INTERNAL + "CheckedGuard");
    Predicate<String> internal = name -> name.startsWith(INTERNAL);
    skip(options, internal.and(guard.negate()), method -> !SWITCHING.contains(method));
    skip(options, guard, method -> method.startsWith("note"));
    // It fails to instrument this class, and would try again at every call.
    skip(options, UnsafeApi.class.getName()::equals, method -> true);
    // Its path depends on earlier executions, and a size estimate is not under test.
    skip(options, LongAdder.class.getName()::equals, method -> true);
    if (!insideScheme) {
      skip(options, guard, Set.of("housekeep", "local")::contains);
      Set<String> reclaimers =
          samples.stream()
              .filter(Reclaimer.class::isInstance)
              .map(reclaimer -> reclaimer.getClass().getName().replace('$', '.'))
              .collect(Collectors.toSet());
      Predicate<String> core = name -> name.startsWith(Scheme.class.getPackageName());
      skip(options, core.or(name -> reclaimers.contains(name.replace('$', '.'))), "enter"::equals);
    }
  }

  private static void skip(
      ModelCheckingOptions options, Predicate<String> classes, Predicate<String> methods) {
    options.addGuarantee(forClasses(classes::test).methods(methods::test).ignore());
  }

  private static Actor actor(String name, Object... arguments) {
    Method method =
        Stream.of(LincheckDriver.class.getMethods())
            .filter(each -> each.getName().equals(name))
            .findAny()
            .orElseThrow();
    return new Actor(method, List.of(arguments));
  }
}
