package dev.reclaim.testkit;

import dev.reclaim.Guard;
import dev.reclaim.testkit.internal.ThreadState;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A failure, arranged for reading: the verdict, the lines of the code under test that led to it,
 * and then the circumstances, which each engine that it passes through adds to.
 *
 * <p>The original exception is the cause. It is not printed, since the message repeats it.
 */
final class Report extends AssertionError {
  private static final long serialVersionUID = 1;

  private static final int OWN_FRAMES = 3;

  /** An unexpected exception may come from anywhere, so this many of its top frames are shown. */
  private static final int ANY_FRAMES = 8;

  /** Addresses, counts and whatever follows an assertion's own message. */
  private static final String DETAILS = "0x\\p{XDigit}+|\\d+| ==> .*";

  private static final List<String> LIBRARIES =
      List.of("java.", "jdk.", "sun.", "org.junit.", "org.opentest4j.", "org.agrona.");

  private Report(String message, Throwable origin) {
    super(message, origin);
    setStackTrace(ownFrames(getStackTrace()).toArray(StackTraceElement[]::new));
  }

  /** Reports a failure, or extends a report, with a paragraph on its circumstances. */
  static Report of(Throwable failure, String circumstances) {
    Throwable origin = originOf(failure);
    String message = failure instanceof Report ? failure.getMessage() : describe(origin);
    return new Report(message + "\n" + circumstances, origin);
  }

  /** Returns the exception that a failure began with. */
  static Throwable originOf(Throwable failure) {
    Throwable cause = failure.getCause();
    boolean wraps = failure instanceof AssertionError && cause != null;
    return wraps && !(cause instanceof InterruptedException)
        ? originOf(Objects.requireNonNull(cause))
        : failure;
  }

  /** Returns the verdict without its addresses and counts, so that two runs can be compared. */
  static String kindOf(Throwable failure) {
    Throwable origin = originOf(failure);
    return origin instanceof OwnershipException breach
        ? breach.kind().name()
        : origin.toString().lines().findFirst().orElse("").replaceAll(DETAILS, "");
  }

  private static String describe(Throwable origin) {
    boolean verdict = origin instanceof OwnershipException || origin instanceof AssertionError;
    String text = verdict && origin.getMessage() != null ? origin.getMessage() : origin.toString();
    if (origin instanceof OwnershipException) {
      return text; // It names the offending lines itself.
    }
    StackTraceElement[] stack = origin.getStackTrace();
    int lineEnd = (text + "\n").indexOf('\n');
    return text.substring(0, lineEnd)
        + (verdict ? ownLines(stack) : lines(Arrays.stream(stack).limit(ANY_FRAMES)))
        + text.substring(lineEnd)
        + (origin.getCause() == null ? "" : "\n  caused by " + origin.getCause());
  }

  /** Returns the innermost frames of the code under test, each on a new line. */
  static String ownLines(StackTraceElement[] stack) {
    return lines(ownFrames(stack).limit(OWN_FRAMES));
  }

  private static String lines(Stream<StackTraceElement> frames) {
    return frames.map(frame -> "\n    at " + frame).collect(Collectors.joining());
  }

  /** Returns the frames that belong to the code under test or to the test. */
  static Stream<StackTraceElement> ownFrames(StackTraceElement[] stack) {
    // A bad link is read inside the scheme's protect, but it is the caller that is at fault.
    int insideProtect =
        IntStream.range(0, stack.length).filter(i -> isProtect(stack[i])).findFirst().orElse(0);
    return Arrays.stream(stack)
        .skip(insideProtect)
        .filter(frame -> !isMachinery(frame.getClassName()));
  }

  private static boolean isProtect(StackTraceElement frame) {
    return frame.getClassName().startsWith(ThreadState.class.getPackageName())
        && frame.getMethodName().equals("protect");
  }

  /** Tells the kit and the core by their jars, because a test may share a package with them. */
  static boolean isMachinery(String className) {
    if (!className.startsWith(Guard.class.getPackageName())) {
      return LIBRARIES.stream().anyMatch(className::startsWith);
    }
    try {
      CodeSource source = sourceOf(Class.forName(className, false, Report.class.getClassLoader()));
      return Objects.equals(source, sourceOf(Report.class))
          || Objects.equals(source, sourceOf(Guard.class));
    } catch (ClassNotFoundException inAnotherLoader) {
      return false;
    }
  }

  private static @Nullable CodeSource sourceOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource();
  }

  @Override
  public void printStackTrace(PrintStream out) {
    withoutCause().printStackTrace(out);
  }

  @Override
  public void printStackTrace(PrintWriter out) {
    withoutCause().printStackTrace(out);
  }

  private AssertionError withoutCause() {
    AssertionError brief = new AssertionError(getMessage());
    brief.setStackTrace(getStackTrace());
    Arrays.stream(getSuppressed()).forEach(brief::addSuppressed);
    return brief;
  }
}
