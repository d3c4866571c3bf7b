package dev.reclaim.testkit;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One line of a schedule: a thread runs alone until it reaches a switch point, or to its end.
 *
 * <p>The switch point is counted within its call, so a turn keeps its meaning when other calls are
 * dropped from the race. If that call ends sooner, the thread pauses at the start of the next one.
 *
 * @param thread the thread's number in the race
 * @param call the call in which it pauses, from 0
 * @param step the switch point of that call at which it pauses, from 1
 */
record Turn(int thread, int call, int step) {
  private static final int END = Integer.MAX_VALUE;
  private static final Pattern TEXT = Pattern.compile("(\\d{1,9})(?::(\\d{1,9})\\.(\\d{1,9}))?");

  static Turn toEnd(int thread) {
    return new Turn(thread, END, END);
  }

  boolean isToEnd() {
    return call == END;
  }

  /** Tells whether a thread that stands at this step of this call has completed the turn. */
  boolean isReachedAt(int atCall, int atStep) {
    return atCall > call || (atCall == call && atStep >= step);
  }

  /** Reads a schedule that {@link #format} wrote, for a race of so many threads. */
  static List<Turn> parse(String schedule, int threads) {
    return Stream.of(schedule.split("\\s+"))
        .filter(word -> !word.isEmpty())
        .map(word -> parseOne(word, threads))
        .toList();
  }

  private static Turn parseOne(String word, int threads) {
    Matcher parts = TEXT.matcher(word);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + word + "' is not a turn: write THREAD, or THREAD:CALL.STEP as in 0:1.19");
    }
    int thread = Integer.parseInt(parts.group(1));
    if (thread >= threads) {
      throw new IllegalArgumentException(
          "The turn '" + word + "' names thread " + thread + ", but the race has " + threads);
    }
    return parts.group(2) == null
        ? toEnd(thread)
        : new Turn(thread, Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)));
  }

  static String format(List<Turn> schedule) {
    return schedule.stream().map(Turn::toString).collect(Collectors.joining(" "));
  }

  @Override
  public String toString() {
    return isToEnd() ? Integer.toString(thread) : thread + ":" + call + "." + step;
  }
}
