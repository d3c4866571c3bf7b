package dev.reclaim.hazard;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;

/** The words that one guard publishes, on cache lines of their own. Only the borrower writes. */
final class Slots {
  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int PADDING = 8;

  private final long[] words = new long[PADDING + Guard.SLOTS + PADDING];

  /** A release: reads of the node that the slot held are over before a scan can see it gone. */
  void set(int slot, long value) {
    WORDS.setRelease(words, index(slot), value);
  }

  /** Reads a slot for a scan. Pairs with the release in {@link #set} and {@link #clear}. */
  long get(int slot) {
    return (long) WORDS.getVolatile(words, index(slot));
  }

  void clear() {
    VarHandle.releaseFence();
    for (int slot = 0; slot < Guard.SLOTS; slot++) {
      words[PADDING + slot] = Ref.NULL;
    }
  }

  private static int index(int slot) {
    return PADDING + Objects.checkIndex(slot, Guard.SLOTS);
  }
}
