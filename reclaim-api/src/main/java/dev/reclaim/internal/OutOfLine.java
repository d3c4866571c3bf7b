package dev.reclaim.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.BiConsumer;

/**
 * Makes a call that the JIT does not inline.
 *
 * <p>A slow path that runs once in a hundred operations still counts as hot. Inlined, it makes each
 * structure's update tens of kilobytes long: slow to compile, thrown away at each branch that the
 * slow path takes for the first time, and too big to be inlined in turn. The JDK's annotation for
 * this is not open to libraries, but a method handle that is not a constant has the same effect.
 */
public final class OutOfLine {
  @SuppressWarnings("FieldCanBeFinal") // A final one would be a constant.
  private static MethodHandle accept = findAccept();

  /**
   * A method handle generates a class at its 128th call. That is made to happen at start-up, since
   * later the heap may be full.
   */
  private static final int WARM_UP_CALLS = 130;

  static {
    for (int i = 0; i < WARM_UP_CALLS; i++) {
      run((first, second) -> {}, "", "");
    }
  }

  private OutOfLine() {}

  /** Passes the arguments to the work. A method reference that captures nothing costs no heap. */
  public static <A, B> void run(BiConsumer<A, B> work, A first, B second) {
    // A handle changes itself as it warms up, which a model checker cannot replay.
    if (Monitor.ON) {
      work.accept(first, second);
      return;
    }
    try {
      accept.invokeExact(work, first, second);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("The work declares no checked exception", e);
    }
  }

  private static MethodHandle findAccept() {
    MethodType type = MethodType.methodType(void.class, Object.class, Object.class);
    try {
      return MethodHandles.lookup().findVirtual(BiConsumer.class, "accept", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("BiConsumer has no accept", e);
    }
  }
}
