package dev.reclaim.internal.scheme;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;

/** The words that one guard publishes, on cache lines of their own. Only the borrower writes. */
public final class Slots {
  private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
  private static final int PADDING = 8;

  /**
   * The first few slots are cleared whether or not they were used. That costs less than noting each
   * use, and most traversals need no others.
   */
  private static final int COMMON = 4;

  /** The index of a word with a bit for each of the other slots that has been written. */
  private static final int WRITTEN = PADDING + Guard.SLOTS;

  private final long[] words = new long[WRITTEN + 1 + PADDING];

  /** Creates empty slots. */
  public Slots() {}

  /** A release: reads of the node that the slot held are over before a scan can see it gone. */
  public void set(int slot, long value) {
    if (slot < 0 || slot >= COMMON) {
      words[WRITTEN] |= 1L << Objects.checkIndex(slot, Guard.SLOTS);
    }
    WORDS.setRelease(words, PADDING + slot, value);
  }

  /** Reads a slot for a scan. Pairs with the release in {@link #set} and {@link #clear}. */
  public long get(int slot) {
    return (long) WORDS.getVolatile(words, PADDING + slot);
  }

  /** Adds the word of each slot that is not empty to a scan's set. */
  public void copyTo(SortedLongs seen) {
    for (int slot = 0; slot < Guard.SLOTS; slot++) {
      long word = get(slot);
      if (word != Ref.NULL) {
        seen.add(word);
      }
    }
  }

  /** Empties every slot. */
  public void clear() {
    long[] array = words;
    VarHandle.releaseFence();
    for (int slot = 0; slot < COMMON; slot++) {
      array[PADDING + slot] = Ref.NULL;
    }
    if (array[WRITTEN] != 0) {
      for (long written = array[WRITTEN]; written != 0; written &= written - 1) {
        array[PADDING + Long.numberOfTrailingZeros(written)] = Ref.NULL;
      }
      array[WRITTEN] = 0;
    }
  }
}
