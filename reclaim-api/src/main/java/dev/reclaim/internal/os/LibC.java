package dev.reclaim.internal.os;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.Map;

/** Linux's system calls, through JNA if that is present and works. */
final class LibC {
  /** The numbers of the calls that we make, which depend on the processor. */
  static final long MEMBARRIER = number(324, 283);

  static final long MADVISE = number(28, 233);

  static final boolean LINUX = "Linux".equals(System.getProperty("os.name"));

  /** Whether {@link #call} may be used. */
  static final boolean AVAILABLE = LINUX && MEMBARRIER != 0 && link();

  private LibC() {}

  /** Makes a system call and tells whether it succeeded. */
  static boolean call(long number, long first, long second, long third) {
    return Binding.syscall(number, first, second, third) == 0;
  }

  private static long number(long x86, long generic) {
    return switch (System.getProperty("os.arch", "")) {
      case "amd64", "x86_64" -> x86;
      case "aarch64", "riscv64" -> generic;
      default -> 0;
    };
  }

  private static boolean link() {
    try {
      Binding.bind();
      return true;
    } catch (Throwable unusable) {
      // Not only a LinkageError: JNA throws a plain Error if its native part has another version.
      return false;
    }
  }

  /** A class of its own, so that nothing else fails to link when JNA is absent. */
  private static final class Binding {
    static void bind() {
      // The options make this instance ours alone. While one is open, a thread of JNA's keeps the
      // class loader alive. Closing it unloads nothing, since the JVM itself uses the C library.
      try (NativeLibrary library =
          NativeLibrary.getInstance(
              Platform.C_LIBRARY_NAME, Map.of("owner", Binding.class.getName()))) {
        Native.register(Binding.class, library);
      }
    }

    static native long syscall(long number, long first, long second, long third);
  }
}
