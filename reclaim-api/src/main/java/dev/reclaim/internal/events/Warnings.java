package dev.reclaim.internal.events;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Tells the application's log about a fault that no caller can be told of. */
public final class Warnings {
  private Warnings() {}

  /** Logs to the {@link System.Logger} named {@code dev.reclaim}. */
  public static void log(String message) {
    System.getLogger("dev.reclaim").log(Level.WARNING, message);
  }

  /** Like {@link #log(String)}, with a stack trace if there is one. */
  public static void log(String message, @Nullable Throwable trace) {
    System.getLogger("dev.reclaim").log(Level.WARNING, message, trace);
  }
}
