package dev.reclaim.bench.result;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** A cell that threw, hung, crashed or had the wrong contents. */
public record Failure(Cell cell, String error) {
  /** Puts in one line the first cause of an exception, and where it was thrown. */
  public static String describe(Throwable thrown) {
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Throwable root = thrown;
    for (Throwable cause = thrown; cause != null && seen.add(cause); cause = cause.getCause()) {
      root = cause;
    }
    StackTraceElement[] frames = root.getStackTrace();
    String place = frames.length == 0 ? "" : " at " + frames[0];
    return (root + place).replaceAll("\\s+", " ");
  }
}
