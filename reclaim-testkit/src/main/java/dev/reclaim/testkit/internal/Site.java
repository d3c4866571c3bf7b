package dev.reclaim.testkit.internal;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The thread and the place in the code at which something happened. */
final class Site {
  private static final int FRAMES = 6;

  private final String thread = Thread.currentThread().getName();
  private final Throwable trace = new Throwable();

  /** Describes the site as indented lines, which start with {@code event}. */
  String describe(String event) {
    return Arrays.stream(trace.getStackTrace())
        .filter(frame -> !isMachinery(frame.getClassName()))
        .limit(FRAMES)
        .map(frame -> "\n      at " + frame)
        .collect(Collectors.joining("", "\n  " + event + " by thread '" + thread + "'", ""));
  }

  private static boolean isMachinery(String className) {
    return className.startsWith(Site.class.getPackageName())
        || className.startsWith("java.")
        || className.startsWith("jdk.");
  }
}
