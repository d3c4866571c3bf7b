package dev.reclaim.testkit.internal;

import dev.reclaim.testkit.internal.agent.Origin;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The thread and the place in the code at which something happened. */
public final class Site {
  private static final int FRAMES = 3;

  private final String thread;
  private final @Nullable Throwable trace;
  private final boolean exact;

  /** Records the calling thread, and its stack unless it is {@link ThreadState#backstage}. */
  Site() {
    this(
        Thread.currentThread().getName(),
        ThreadState.current().backstage ? null : new Throwable(),
        true);
  }

  private Site(String thread, @Nullable Throwable trace, boolean exact) {
    this.thread = thread;
    this.trace = trace;
    this.exact = exact;
  }

  /** Returns a site for a later step of the operation that began here, without taking a stack. */
  Site later() {
    return new Site(thread, trace, false);
  }

  /** Describes the site as indented lines, which start with {@code event}. */
  String describe(String event) {
    String who = "\n  " + event + " by thread '" + thread + "'";
    if (trace == null) {
      return who + "; -Dreclaim.trace=true shows where";
    }
    String when = exact ? "" : ", under the guard that it borrowed";
    return who + when + ownLines(trace.getStackTrace());
  }

  /**
   * Returns the innermost {@linkplain #ownFrames frames of the application}, each on a new line.
   */
  public static String ownLines(StackTraceElement[] stack) {
    return lines(ownFrames(stack).limit(FRAMES));
  }

  /** Puts each frame on a new line. */
  public static String lines(Stream<StackTraceElement> frames) {
    return frames.map(frame -> "\n    at " + frame).collect(Collectors.joining());
  }

  /** Returns the frames that belong to the code under test or to the test. */
  public static Stream<StackTraceElement> ownFrames(StackTraceElement[] stack) {
    return Arrays.stream(stack, callerOfProtect(stack), stack.length)
        .filter(frame -> Origin.isApplicationClass(frame.getClassName()));
  }

  /** A scheme reads links on behalf of the structure, whose frames are the ones that matter. */
  private static int callerOfProtect(StackTraceElement[] stack) {
    for (int i = 0; i < stack.length; i++) {
      if (stack[i].getClassName().equals(CheckedGuard.class.getName())
          && stack[i].getMethodName().equals("protect")) {
        return i;
      }
    }
    return 0;
  }
}
