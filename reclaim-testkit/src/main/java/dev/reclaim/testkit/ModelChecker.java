package dev.reclaim.testkit;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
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
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee.GuaranteeBuilder;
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
  /**
   * Lincheck takes a loop that turns more often than this for one that waits for another thread.
   */
  private static final int LOOP_BOUND = 5_000;

  private static final String INTERNAL = CheckedMonitor.class.getPackageName() + ".";

  private static final String SLOTS = "dev.reclaim.internal.scheme.Slots";
  private static final String CORE = Scheme.class.getPackageName() + ".";

  /** The methods of a guard that touch nothing shared, so that no switch is needed before them. */
  private static final Set<String> UNSHARED =
      Set.of("local", "require", "mustConfirm", "anchorDistance");

  /** With this many interleavings, some must switch threads in the middle of a call. */
  private static final int ENOUGH_TO_OVERLAP = 20;

  private final List<ExecutionScenario> scenarios = new ArrayList<>();
  private final List<Start<?>> starts = new ArrayList<>();
  private final List<Runnable> samplers = new ArrayList<>();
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
   * Also switches threads inside the borrowing and the methods of guards, which otherwise count as
   * single steps. It is for testing a scheme; it makes far more interleavings.
   */
  public ModelChecker insideScheme() {
    insideScheme = true;
    return this;
  }

  /** Adds a race of at least two threads. */
  public <S extends AutoCloseable> ModelChecker add(Subject<S> subject, Race<S> race) {
    if (race.threads().size() < 2) {
      throw new IllegalArgumentException("A race needs at least two threads:" + race);
    }
    Start<S> start = new Start<>(subject, race.setup(), arena, new AtomicBoolean());
    starts.add(start);
    samplers.add(() -> collectSamples(subject, race));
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

  /**
   * Collects an object of each class that a race uses, since Lincheck rewrites only the classes
   * that it is shown. The threads run one after another first, which creates the objects made on
   * demand.
   */
  private <S extends AutoCloseable> void collectSamples(Subject<S> subject, Race<S> race) {
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.compare(race.setup());
      race.threads().forEach(trial::compare);
      // Lincheck cannot look inside a record.
      race.threads().forEach(calls -> calls.forEach(call -> samples.add(call.action())));
      race.threads().forEach(samples::addAll);
      samples.addAll(List.of(trial.structure(), trial.reclaimer()));
      if (insideScheme) {
        try (Guard guard = trial.reclaimer().enter()) {
          samples.add(guard);
        }
      }
    }
  }

  /**
   * A guard remembers its borrower, and Lincheck instruments all that it can reach. Through a live
   * thread that includes the collections that Lincheck itself uses, which slows it down.
   */
  private void collectSamplesOnABareThread() {
    Crowd.run(
        1,
        unused -> {
          samplers.forEach(Runnable::run);
          Thread.currentThread().setContextClassLoader(null);
        });
  }

  /**
   * Tries up to this many interleavings of each race. With none, the calling test is skipped.
   *
   * @throws AssertionError with the results and the interleaving, if one goes wrong
   */
  public void check(int interleavings) {
    assumeTrue(interleavings > 0, "the model checker is turned off");
    if (scenarios.isEmpty()) {
      throw new IllegalStateException("There is no race to check: call add first");
    }
    collectSamplesOnABareThread();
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
    defineSteps(options);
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

  /**
   * Lincheck cannot see raw memory, but it may switch threads before each method that it is told to
   * treat as atomic. That is also far cheaper than having it follow the method's calls.
   */
  private void defineSteps(ModelCheckingOptions options) {
    Predicate<String> guard = (INTERNAL + "CheckedGuard")::equals;
    Predicate<String> any = method -> true;
    options.addGuarantee(methods(Memory.class.getName()::equals, any).treatAsAtomic());
    options.addGuarantee(methods(SLOTS::equals, Set.of("set", "get")::contains).treatAsAtomic());
    options.addGuarantee(methods(guard, method -> method.startsWith("note")).ignore());
    options.addGuarantee(methods(guard.negate().and(ModelChecker::isBookkeeping), any).ignore());
    if (!insideScheme) {
      options.addGuarantee(methods(guard, UNSHARED::contains).ignore());
      options.addGuarantee(methods(guard, any).treatAsAtomic());
      Set<String> lenders =
          samples.stream()
              .filter(Reclaimer.class::isInstance)
              .map(reclaimer -> reclaimer.getClass().getName())
              .collect(Collectors.toSet());
      Predicate<String> core = name -> name.startsWith(CORE) || lenders.contains(name);
      options.addGuarantee(methods(core, "enter"::equals).treatAsAtomic());
    }
  }

  private static boolean isBookkeeping(String className) {
    return className.startsWith(INTERNAL)
        || className.startsWith("org.junit.")
        // Lincheck fails to instrument this class, and would try again at every call.
        || className.equals("org.agrona.UnsafeApi")
        // It fails on these too, whose bounds checks read a constant of an interface.
        || (className.startsWith("org.agrona.") && className.endsWith("Buffer"))
        // Its path depends on earlier executions, and a size estimate is not under test.
        || className.equals(LongAdder.class.getName());
  }

  private static GuaranteeBuilder methods(Predicate<String> classes, Predicate<String> methods) {
    return forClasses(classes::test).methods(methods::test);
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
