package dev.reclaim.hazard;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;

/** Linux's {@code membarrier(2)}, through JNA if that is present. */
final class Membarrier {
  private static final long PRIVATE_EXPEDITED = 1 << 3;
  private static final long REGISTER_PRIVATE_EXPEDITED = 1 << 4;
  private static final long UNKNOWN = -1;
  private static final long SYSTEM_CALL = systemCallNumber();
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** False on other systems, without JNA, and where the kernel or a sandbox refuses the call. */
  static final boolean AVAILABLE = SYSTEM_CALL != UNKNOWN && register();

  private Membarrier() {}

  /** Returns true once each thread of this process has passed a full fence since the call. */
  static boolean fenceAllThreads() {
    if (invoke(PRIVATE_EXPEDITED)) {
      return true;
    }
    if (!WARNED.getAndSet(true)) {
      System.getLogger("dev.reclaim")
          .log(
              Level.WARNING,
              "membarrier worked at start-up but has been refused; nodes stay unreclaimed while"
                  + " that lasts. Use hazard-fenced in this environment.");
    }
    return false;
  }

  private static boolean register() {
    try {
      return invoke(REGISTER_PRIVATE_EXPEDITED) && invoke(PRIVATE_EXPEDITED);
    } catch (LinkageError | RuntimeException noNativeAccess) {
      return false;
    }
  }

  private static boolean invoke(long command) {
    return LibC.syscall(SYSTEM_CALL, command, 0, 0) == 0;
  }

  private static long systemCallNumber() {
    if (!"Linux".equals(System.getProperty("os.name"))) {
      return UNKNOWN;
    }
    return switch (System.getProperty("os.arch", "")) {
      case "amd64", "x86_64" -> 324;
      case "aarch64", "riscv64" -> 283;
      default -> UNKNOWN;
    };
  }

  /** A class of its own, so that nothing else fails to link when JNA is absent. */
  private static final class LibC {
    static {
      Native.register(LibC.class, Platform.C_LIBRARY_NAME);
    }

    static native long syscall(long number, long command, long flags, long cpu);
  }
}
