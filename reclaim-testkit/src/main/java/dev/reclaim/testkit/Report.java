package dev.reclaim.testkit;

import dev.reclaim.testkit.internal.Site;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * A failure, arranged for reading: the verdict, the lines of the code under test that led to it,
 * and then the circumstances, which each engine that it passes through adds to.
 *
 * <p>The original exception is the cause. It is not printed, since the message repeats it.
 */
final class Report extends AssertionError {
  private static final long serialVersionUID = 1;

  /** An unexpected exception may come from anywhere, so this many of its top frames are shown. */
  private static final int ANY_FRAMES = 8;

  /** Addresses, counts and whatever follows an assertion's own message. */
  private static final String DETAILS = "0x\\p{XDigit}+|\\d+| ==> .*";

  private Report(String message, Throwable origin) {
    super(message, origin);
    setStackTrace(Site.ownFrames(getStackTrace()).toArray(StackTraceElement[]::new));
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
    if (origin instanceof OwnershipException) {
      return String.valueOf(origin.getMessage()); // It names the offending lines itself.
    }
    boolean verdict = origin instanceof AssertionError;
    String text = verdict && origin.getMessage() != null ? origin.getMessage() : origin.toString();
    StackTraceElement[] stack = origin.getStackTrace();
    int lineEnd = (text + "\n").indexOf('\n');
    return text.substring(0, lineEnd)
        + (verdict ? Site.ownLines(stack) : Site.lines(Arrays.stream(stack).limit(ANY_FRAMES)))
        + text.substring(lineEnd)
        + (origin.getCause() == null ? "" : "\n  caused by " + origin.getCause());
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
