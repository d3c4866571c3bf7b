package dev.reclaim.errors;

import dev.reclaim.PoolExhaustedException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** Runs a workload while the JVM is really out of something. */
enum Shortage {
  /**
   * Fills the heap, and gives a little back after each error, so that the next attempt gets
   * further.
   */
  HEAP {
    private static final int MOST_ERRORS = 6;

    /** A chain of arrays, the smallest first. */
    private Object[] ballast;

    @SuppressWarnings("unused") // Resolves the class for the catch clause, while there is heap.
    private final Class<?> refusal = PoolExhaustedException.class;

    @Override
    int inflictOn(Workload workload) {
      List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
      GarbageCollectorMXBean fullCollector = collectors.get(collectors.size() - 1);
      long collections = fullCollector.getCollectionCount(); // Links the call while there is heap.
      workload.step();
      fill();
      int errors = 0;
      for (int step = 0; step < 3_000 && errors < MOST_ERRORS; step++) {
        collections = fullCollector.getCollectionCount();
        try {
          workload.step();
        } catch (OutOfMemoryError | PoolExhaustedException full) {
          // Counted below, with the errors that the step itself has swallowed.
        }
        if (fullCollector.getCollectionCount() != collections) {
          for (int piece = 0; piece < 1 << errors && ballast != null; piece++) {
            ballast = (Object[]) ballast[0];
          }
          errors++;
        }
      }
      ballast = null;
      return errors;
    }

    private void fill() {
      for (int length = 1 << 15; length > 0; length /= 32) {
        try {
          while (true) {
            Object[] piece = new Object[length];
            piece[0] = ballast;
            ballast = piece;
          }
        } catch (OutOfMemoryError full) {
          // Smaller pieces may still fit.
        }
      }
    }
  },

  /**
   * Recurses until the stack overflows, and takes steps in each frame on the way back. Each frame
   * leaves a little more stack than the last, so the overflows move through the whole of an update.
   */
  STACK {
    private static final int STEPS_PER_FRAME = 12;
    private static final int ENOUGH_CALM_FRAMES = 12;

    private int errors;
    private int calmFrames;

    @Override
    int inflictOn(Workload workload) {
      workload.step();
      errors = 0;
      for (int sweep = 0; sweep < 2; sweep++) {
        calmFrames = 0;
        recurse(workload);
      }
      return errors;
    }

    private void recurse(Workload workload) {
      try {
        recurse(workload);
      } catch (StackOverflowError bottom) {
        // The way back starts here.
      }
      if (calmFrames++ < ENOUGH_CALM_FRAMES) {
        for (int step = 0; step < STEPS_PER_FRAME; step++) {
          try {
            workload.step();
          } catch (StackOverflowError overflow) {
            errors++;
            calmFrames = 0;
          }
        }
      }
    }
  },

  /** Adds entries until the system refuses memory, and removes them all while it still does. */
  NATIVE {
    /** Enough for the reclaimer to have set memory aside for removals. */
    private static final int ENTRIES_BEFOREHAND = 20_000;

    @Override
    int inflictOn(Workload workload) {
      int entries = 0;
      while (entries < ENTRIES_BEFOREHAND) {
        workload.add(entries++);
      }
      AddressSpace limited = AddressSpace.exhaust();
      try (limited) {
        entries = addUntilRefused(workload, entries);
        while (entries > 0) {
          workload.wrongAnswers += workload.take(--entries) ? 0 : 1;
        }
      }
      return 1;
    }

    private int addUntilRefused(Workload workload, int first) {
      for (int number = first; ; number++) {
        try {
          workload.add(number);
        } catch (PoolExhaustedException refusal) {
          if (!refusal.getMessage().contains("cannot grow")) {
            throw refusal;
          }
          return number;
        }
      }
    }
  };

  /** Returns the number of steps that met the shortage. */
  abstract int inflictOn(Workload workload);
}
