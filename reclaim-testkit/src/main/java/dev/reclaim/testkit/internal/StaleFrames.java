package dev.reclaim.testkit.internal;

import dev.reclaim.testkit.internal.agent.Origin;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The application's methods that were running when the agent started, typically the JVM's first
 * test. They run their old code until they return, so their locks and joins go unseen, and the race
 * detector must not judge their threads until then.
 */
final class StaleFrames {
  private final Map<Thread, Set<String>> methods = Collections.synchronizedMap(new WeakHashMap<>());

  StaleFrames() {
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> methods.put(thread, methodsIn(stack).collect(Collectors.toSet())));
  }

  /** Tells whether the calling thread may still be in one of those methods. */
  boolean areRunning() {
    Thread thread = Thread.currentThread();
    Set<String> stale = methods.get(thread);
    if (stale != null && methodsIn(thread.getStackTrace()).noneMatch(stale::contains)) {
      methods.remove(thread);
      return false;
    }
    return stale != null;
  }

  /** Whatever launched JUnit cannot run during a test, so it is left out. */
  private static Stream<String> methodsIn(StackTraceElement[] stack) {
    return Arrays.stream(stack)
        .takeWhile(frame -> !frame.getClassName().startsWith("org.junit.platform."))
        .filter(frame -> Origin.isApplicationClass(frame.getClassName()))
        .map(frame -> frame.getClassName() + "." + frame.getMethodName());
  }
}
