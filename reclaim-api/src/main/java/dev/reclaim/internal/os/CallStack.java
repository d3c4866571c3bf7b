package dev.reclaim.internal.os;

import dev.reclaim.internal.Monitor;

/** Makes a stack that is nearly full overflow before a piece of work instead of in its middle. */
public final class CallStack {
  /** Frames of about 100 bytes each when compiled, and twice that when interpreted. */
  private static final int FRAMES = 32;

  /** Not final, and written in theory, so that the compiler cannot drop the descent. */
  @SuppressWarnings("unused")
  private static long sink;

  private CallStack() {}

  /**
   * Throws {@link StackOverflowError} unless a few kilobytes are left. That makes an overflow in
   * what follows rare, but not impossible: the work must still be safe to abandon at any call.
   */
  public static void requireRoom() {
    if (!Monitor.ON) { // A model checker would record every frame.
      requireRoomInAnyMode();
    }
  }

  /** Like {@link #requireRoom}, for code that has nothing to do with checked mode. */
  public static void requireRoomInAnyMode() {
    if (descend(FRAMES, 1, 2, 3, 4, 5, 6, 7, 8) == Long.MIN_VALUE) {
      sink++;
    }
  }

  /** Uses each argument after the call, so that each takes a place in the frame. */
  private static long descend(
      int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
    if (frames == 0) {
      return a;
    }
    long below = descend(frames - 1, b, c, d, e, f, g, h, a + frames);
    return (((((((below ^ a) + b) ^ c) + d) ^ e) + f) ^ g) + h;
  }
}
