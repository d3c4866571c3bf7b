package dev.reclaim.internal.os;

import org.agrona.UnsafeApi;

/** Turns the linkage error that a missing JVM flag causes in Agrona into advice. */
public final class RawAccess {
  private RawAccess() {}

  /** Throws if this JVM does not let Agrona reach raw memory. */
  public static void require() {
    try {
      UnsafeApi.fullFence();
    } catch (LinkageError e) {
      String target = UnsafeApi.class.getModule().isNamed() ? "org.agrona" : "ALL-UNNAMED";
      throw new IllegalStateException(
          "Start the JVM with --add-opens java.base/jdk.internal.misc="
              + target
              + ", which Reclaim needs for off-heap memory.");
    }
  }
}
