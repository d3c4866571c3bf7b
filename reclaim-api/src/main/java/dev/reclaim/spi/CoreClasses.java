package dev.reclaim.spi;

import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.internal.Access;
import dev.reclaim.internal.Arguments;
import dev.reclaim.internal.OutOfLine;
import dev.reclaim.internal.Preload;
import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.alloc.AllocatorContext;
import dev.reclaim.internal.closing.Closure;
import dev.reclaim.internal.events.Recorder;
import dev.reclaim.internal.events.Warnings;
import dev.reclaim.internal.os.CallStack;
import dev.reclaim.internal.os.NativeMemory;

/** {@linkplain Preload Preloads} the classes of the core's slow paths. */
final class CoreClasses {
  private CoreClasses() {}

  /** Does its work once, by initializing this class. */
  static void initialize() {}

  static {
    Class<?>[] classes = {
      Access.class,
      Arguments.class,
      CallStack.class,
      Chores.class,
      Closure.class,
      Events.class,
      GracePeriod.class,
      Loan.class,
      Memory.class,
      NativeMemory.class,
      OutOfLine.class,
      PoolExhaustedException.class,
      Recorder.class,
      RetireList.class,
      Tickets.class,
      Tickets.Ticket.class,
      Uncaught.class,
      Warnings.class,
      StackOverflowError.class,
      OutOfMemoryError.class
    };
    Preload.classes(classes);
    AllocatorContext.initializeClasses();
  }
}
