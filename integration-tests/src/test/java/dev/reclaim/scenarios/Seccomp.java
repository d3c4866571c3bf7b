package dev.reclaim.scenarios;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** Changes what the kernel does with the calling thread's {@code membarrier} calls, for good. */
final class Seccomp {
  private static final long SET_NO_NEW_PRIVS = 38;
  private static final long SET_SECCOMP = 22;
  private static final long MODE_FILTER = 2;

  private static final long LOAD_CALL_NUMBER = 0x20;
  private static final long SKIP_ONE_UNLESS_EQUAL = 0x15 | 1L << 24;
  private static final long RETURN = 0x06;
  private static final long REFUSE = 0x0005_0001;
  private static final long SUCCEED_UNDONE = 0x0005_0000;
  private static final long ALLOW = 0x7fff_0000;

  private Seccomp() {}

  /** Refuses the calls, as a container's profile can. False if this system has no such filters. */
  static boolean refuseMembarrier() {
    return answerMembarrier(REFUSE);
  }

  /** Lets the calls report success and do nothing. False if this system has no such filters. */
  static boolean ignoreMembarrier() {
    return answerMembarrier(SUCCEED_UNDONE);
  }

  private static boolean answerMembarrier(long answer) {
    long call = Platform.isIntel() ? 324 : 283;
    long[] instructions = {
      LOAD_CALL_NUMBER,
      SKIP_ONE_UNLESS_EQUAL | call << 32,
      RETURN | answer << 32,
      RETURN | ALLOW << 32
    };
    try (Memory program = new Memory(16 + 8L * instructions.length)) {
      program.setLong(0, instructions.length);
      program.setPointer(8, program.share(16));
      program.write(16, instructions, 0, instructions.length);
      return prctl(SET_NO_NEW_PRIVS, 1, 0)
          && prctl(SET_SECCOMP, MODE_FILTER, Pointer.nativeValue(program));
    }
  }

  private static boolean prctl(long option, long first, long second) {
    Object[] arguments = {option, first, second, 0L, 0L};
    return Function.getFunction(Platform.C_LIBRARY_NAME, "prctl").invokeInt(arguments) == 0;
  }
}
