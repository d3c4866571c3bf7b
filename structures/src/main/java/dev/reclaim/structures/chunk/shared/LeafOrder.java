package dev.reclaim.structures.chunk.shared;

import dev.reclaim.Memory;
import dev.reclaim.structures.support.Padded;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * One thread's list of a leaf's live entries in key order.
 *
 * <p>Insertions append to a leaf, so someone has to sort. To do that only once, each leaf stores
 * the last order that a scan worked out: a word with a bit for each entry that the order covers,
 * and then the indexes of those entries, a byte each. A thread copies the stored order, inserts the
 * live entries that it lacks, and stores the result for the next thread. Dead entries keep their
 * keys and their places, so removals and overwrites leave the stored order valid.
 *
 * <p>The word of covered entries only gains bits, so it also serves as the version of a sequence
 * lock. Nobody waits for that lock. A thread that meets a writer sorts the whole leaf for itself.
 */
public abstract class LeafOrder extends Padded {
  private static final long COVERED = 104;
  private static final long INDEXES = 112;

  /** Set among the covered entries while a thread is rewriting the indexes. */
  private static final long BEING_WRITTEN = Long.MIN_VALUE;

  private static final long FIRST_EIGHT_INDEXES = 0x0706_0504_0302_0100L;
  private static final long ONE_IN_EACH_BYTE = 0x0101_0101_0101_0101L;

  /** The second half is unused, and keeps the next object off these cache lines. */
  private final byte[] indexes = new byte[2 * Chunk.LINE];

  /** The indexes, eight at a time. The model checker cannot follow a {@code VarHandle} for that. */
  private final UnsafeBuffer words = new UnsafeBuffer(indexes);

  private int size;

  /** Stores the order of a fresh leaf, whose entries are sorted as they lie. */
  static void initialize(long leaf, int count) {
    Memory.setPlain(leaf + COVERED, Leaf.bit(count) - 1);
    for (int rank = 0; rank < count; rank += Long.BYTES) {
      Memory.setPlain(leaf + INDEXES + rank, FIRST_EIGHT_INDEXES + rank * ONE_IN_EACH_BYTE);
    }
  }

  /** Returns how many of the listed entries have keys below that of another entry of the leaf. */
  protected abstract int countBelowEntry(long leaf, int entry);

  /** Returns the number of entries in the list. */
  public final int size() {
    return size;
  }

  /** Returns the index in the leaf of the entry that has {@code rank} entries before it. */
  public final int entry(int rank) {
    return indexes[rank];
  }

  /** Lists the entries that are live in this state of a leaf that is about to be replaced. */
  public final void load(long leaf, long state) {
    long covered = copyStored(leaf);
    dropAllBut(Leaf.live(state), covered);
    insert(leaf, Leaf.live(state) & ~covered);
  }

  /** Lists the entries that are live in this state, and leaves any sorting behind in the leaf. */
  public final void loadAndStore(long leaf, long state) {
    long covered = copyStored(leaf);
    long missing = Leaf.live(state) & ~covered;
    if (missing != 0) {
      insert(leaf, missing);
      store(leaf, covered, covered | missing);
    }
    dropAllBut(Leaf.live(state), covered | missing);
  }

  /** Copies the stored order and returns the entries in it: none if a writer got in the way. */
  private long copyStored(long leaf) {
    long covered = Memory.getAcquire(leaf + COVERED);
    int count = (covered & BEING_WRITTEN) == 0 ? Long.bitCount(covered) : 0;
    for (int rank = 0; rank < count; rank += Long.BYTES) {
      words.putLong(rank, Memory.getAcquire(leaf + INDEXES + rank), ByteOrder.LITTLE_ENDIAN);
    }
    // Pairs with the releases in store: whoever has read a new index sees the word changed.
    boolean intact = count > 0 && Memory.getAcquire(leaf + COVERED) == covered;
    size = intact ? count : 0;
    return intact ? covered : 0;
  }

  private void store(long leaf, long before, long covered) {
    if (Memory.compareAndSet(leaf + COVERED, before, before | BEING_WRITTEN)) {
      for (int rank = 0; rank < size; rank += Long.BYTES) {
        Memory.setRelease(leaf + INDEXES + rank, words.getLong(rank, ByteOrder.LITTLE_ENDIAN));
      }
      Memory.setRelease(leaf + COVERED, covered);
    }
  }

  private void insert(long leaf, long entries) {
    for (long left = entries; left != 0; left &= left - 1) {
      int entry = Long.numberOfTrailingZeros(left);
      int rank = countBelowEntry(leaf, entry);
      if (rank < size) {
        System.arraycopy(indexes, rank, indexes, rank + 1, size - rank);
      }
      indexes[rank] = (byte) entry;
      size++;
    }
  }

  private void dropAllBut(long live, long listed) {
    if ((listed & ~live) != 0) {
      int kept = 0;
      for (int rank = 0; rank < size; rank++) {
        byte entry = indexes[rank];
        indexes[kept] = entry;
        kept += (int) (live >>> entry) & 1;
      }
      size = kept;
    }
  }
}
