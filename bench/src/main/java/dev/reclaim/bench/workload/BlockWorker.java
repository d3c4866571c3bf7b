package dev.reclaim.bench.workload;

import org.openjdk.jmh.annotations.CompilerControl;

/** Replaces random blocks among its own share of the slots. Each says its slot and its length. */
final class BlockWorker extends Worker {
  /** How many small blocks give way to one large one in a shift. */
  private static final int SHIFT_FACTOR = 256;

  private static final int MAX_LARGE_LENGTH = 1 << 26;
  private static final int PAGE_BYTES = 4096;

  private final Blocks blocks;
  private final int[] lengths;
  private final int firstSlot;
  private final int slots;

  BlockWorker(Subject subject, int index) {
    super(subject, index);
    blocks = (Blocks) subject.structure;
    lengths = subject.payload().valueBytes().table();
    slots = (int) (size / subject.workload.threads());
    firstSlot = index * slots;
  }

  /** Checks that no two slots share a block, and returns the sum of the lengths. */
  static long verify(Blocks blocks, long slots) {
    long bytes = 0;
    for (int slot = 0; slot < slots; slot++) {
      long word = blocks.firstWord(slot);
      Subject.check(word >>> Integer.SIZE == slot, "a block was overwritten");
      bytes += (int) word;
    }
    return bytes;
  }

  /** Swaps all blocks, in random order, for as many bytes of large ones, and then swaps back. */
  void shiftAndReturn() {
    for (long position = 0; position < size; position++) {
      int slot = (int) Scramble.shuffled(position, size, 1);
      if (position % SHIFT_FACTOR == 0) {
        long length = (long) SHIFT_FACTOR * Lengths.pick(lengths, Scramble.bits(slot));
        replaceAndUse(slot, (int) Math.min(MAX_LARGE_LENGTH, length));
      } else {
        blocks.clear(slot);
      }
    }
    for (long position = 0; position < size; position++) {
      int slot = (int) Scramble.shuffled(position, size, 2);
      replaceAndUse(slot, Lengths.pick(lengths, Scramble.bits(slot)));
    }
  }

  @Override
  void add(long slot) {
    replaceAndUse((int) slot, Lengths.pick(lengths, Scramble.bits(slot)));
    ledger.added(slot);
  }

  @Override
  void put(long random) {
    replace(firstSlot + (int) Scramble.below(random, slots), Lengths.pick(lengths, random));
  }

  /** Writes to every page of the new block, since a page that is never written takes no memory. */
  private void replaceAndUse(int slot, int length) {
    replace(slot, length);
    for (int offset = length - 1; offset >= Long.BYTES; offset -= PAGE_BYTES) {
      blocks.write(slot, offset);
    }
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  private void replace(int slot, int length) {
    blocks.replace(slot, length, (long) slot << Integer.SIZE | length);
  }
}
