package dev.reclaim.internal.os;

import com.sun.jna.Function;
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

  /** Boxes a system call's number and arguments, which a frequent call can do once. */
  static Object[] request(long number, long first, long second, long third) {
    return new Object[] {number, first, second, third};
  }

  /** Makes a system call and tells whether it succeeded. JNA needs a few bytes of heap for it. */
  static boolean call(Object[] request) {
    return Binding.SYSCALL.invokeLong(request) == 0;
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

  /**
   * A class of its own, so that nothing else fails to link when JNA is absent. It does not use
   * JNA's direct mapping, whose native code would keep our class loader alive for good.
   */
  private static final class Binding {
    static final Function SYSCALL = find();

    /** Makes a first call, so that no later one has classes to load. */
    static void bind() {
      SYSCALL.invokeLong(request(MADVISE, 0, 0, 0));
    }

    private static Function find() {
      // The options make this instance ours alone. While one is open, a thread of JNA's keeps the
      // class loader alive. Closing it unloads nothing, since the JVM itself uses the C library.
      try (NativeLibrary library =
          NativeLibrary.getInstance(
              Platform.C_LIBRARY_NAME, Map.of("owner", Binding.class.getName()))) {
        return Function.getFunction(library.getGlobalVariableAddress("syscall"));
      }
    }
  }
}
