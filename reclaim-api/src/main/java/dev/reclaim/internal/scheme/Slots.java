package dev.reclaim.internal.scheme;

import dev.reclaim.Guard;
import dev.reclaim.Ref;
import dev.reclaim.internal.Padded;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.agrona.UnsafeApi;

/**
 * The words that one guard publishes, on cache lines of their own. Only the borrower writes.
 *
 * <p>They are fields rather than an array, which saves a traversal two loads and a bounds check for
 * each link.
 */
public final class Slots extends Padded {
  private static final long FIRST = offsetOfFirstSlot();

  /**
   * The first few slots are cleared whether or not they were used. That costs less than noting each
   * use, and most traversals need no others.
   */
  private static final int COMMON = 4;

  /** A bit for each of the other slots that has been written. */
  private long written;

  @SuppressWarnings("unused") // Reached by their offsets.
  private long s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12, s13, s14, s15;
  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  /** Creates empty slots. */
  public Slots() {}

  private static long offsetOfFirstSlot() {
    long first = UnsafeApi.objectFieldOffset(Slots.class, "s0");
    for (int slot = 1; slot < Guard.SLOTS; slot++) {
      if (UnsafeApi.objectFieldOffset(Slots.class, "s" + slot)
          != first + (long) slot * Long.BYTES) {
        throw new LinkageError("This JVM does not lay out long fields in their declared order");
      }
    }
    return first;
  }

  private static long offsetOf(int slot) {
    return FIRST + (long) slot * Long.BYTES;
  }

  /** A release: reads of the node that the slot held are over before a scan can see it gone. */
  public void set(int slot, long value) {
    if (slot < 0 || slot >= COMMON) {
      written |= 1L << Objects.checkIndex(slot, Guard.SLOTS);
    }
    UnsafeApi.putLongRelease(this, offsetOf(slot), value);
  }

  /** Reads a slot for a scan. Pairs with the release in {@link #set} and {@link #clear}. */
  public long get(int slot) {
    return UnsafeApi.getLongVolatile(this, offsetOf(Objects.checkIndex(slot, Guard.SLOTS)));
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
    VarHandle.releaseFence();
    s0 = Ref.NULL;
    s1 = Ref.NULL;
    s2 = Ref.NULL;
    s3 = Ref.NULL;
    for (; written != 0; written &= written - 1) {
      UnsafeApi.putLong(this, offsetOf(Long.numberOfTrailingZeros(written)), Ref.NULL);
    }
  }
}
