package dev.reclaim.stress.soak;

import dev.reclaim.testkit.internal.ThreadState;
import java.util.SplittableRandom;

/** The kind of {@link Error} that one caller of a round meets in the middle of its operations. */
enum Sabotage {
  NONE,

  /** An allocation fails as if the heap were full. Only checked mode can bring that about. */
  HEAP,

  /**
   * The stack overflows: for real in production mode, and at a random step in checked mode, whose
   * own records would not survive a real overflow. Nodes may leak, and counts may be off.
   */
  STACK;

  static Sabotage draw(SplittableRandom random) {
    return switch (random.nextInt(6)) {
      case 0 -> STACK;
      case 1 -> Staller.CHECKED ? HEAP : STACK;
      default -> NONE;
    };
  }

  /** Runs the operation, and tells whether an error cut it short. */
  boolean interrupts(Runnable operation, SplittableRandom random) {
    if (Staller.CHECKED) {
      return inject(operation, random.nextInt(this == HEAP ? 3 : 4 << random.nextInt(6)));
    }
    Overflow overflow = new Overflow(operation, random.nextInt(2 << random.nextInt(9)));
    overflow.recurse();
    return !overflow.survived;
  }

  private boolean inject(Runnable operation, int step) {
    Error error =
        this == HEAP ? new OutOfMemoryError("injected") : new StackOverflowError("injected");
    int[] stepsLeft = {step};
    Runnable countDown =
        () -> {
          if (stepsLeft[0]-- == 0) {
            throw error;
          }
        };
    ThreadState thread = ThreadState.current();
    if (this == HEAP) {
      thread.beforeAllocation = pool -> countDown.run();
    } else {
      thread.aroundStep = place -> countDown.run();
    }
    try {
      operation.run();
      return false;
    } catch (OutOfMemoryError | StackOverflowError thrown) {
      Checks.that(thrown.equals(error), "an error that was not injected: ", thrown);
      return true;
    } finally {
      thread.beforeAllocation = null;
      thread.aroundStep = null;
    }
  }

  /** Runs an operation a number of frames short of the end of the stack. */
  private static final class Overflow {
    private final Runnable operation;
    private int framesLeft;
    private boolean survived;

    Overflow(Runnable operation, int frames) {
      this.operation = operation;
      this.framesLeft = frames;
    }

    @SuppressWarnings("InfiniteRecursion")
    void recurse() {
      try {
        recurse();
      } catch (StackOverflowError ignored) {
        // This is the deepest frame.
      }
      if (framesLeft-- == 0) {
        try {
          operation.run();
          survived = true;
        } catch (StackOverflowError ignored) {
          // The caller learns of it from the flag.
        }
      }
    }
  }
}
