package dev.reclaim.bench.fork;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A JVM's reply to a {@link Cue}: what it has just done.
 *
 * @param operations of all threads together
 * @param seconds how long they took
 * @param pausedSeconds the part of that time for which the garbage collector stopped them
 * @param compilingSeconds the JIT's time
 */
public record Slice(
    double operations, double seconds, double pausedSeconds, double compilingSeconds) {
  /** The reply to a cue that does not run the workload. */
  public static final Slice NONE = new Slice(0, 0, 0, 0);

  /** Tells a reply from whatever else a JVM and its plug-ins print. */
  private static final String MARK = "reclaim-slice ";

  /** Reads a line that a JVM printed; returns null unless it is a reply. */
  public static @Nullable Slice parse(String line) {
    if (!line.startsWith(MARK)) {
      return null;
    }
    double[] numbers =
        Arrays.stream(line.split(" ")).skip(1).mapToDouble(Double::parseDouble).toArray();
    return new Slice(numbers[0], numbers[1], numbers[2], numbers[3]);
  }

  /** Returns the two slices as one. */
  public Slice plus(Slice other) {
    return new Slice(
        operations + other.operations,
        seconds + other.seconds,
        pausedSeconds + other.pausedSeconds,
        compilingSeconds + other.compilingSeconds);
  }

  /** Tells whether compiling took at most a fifth of the time. */
  public boolean isQuiet() {
    return compilingSeconds * 5 <= seconds;
  }

  String toLine() {
    return MARK + operations + " " + seconds + " " + pausedSeconds + " " + compilingSeconds;
  }
}
