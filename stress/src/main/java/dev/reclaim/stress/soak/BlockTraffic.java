package dev.reclaim.stress.soak;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Replaces and reads blocks of many lengths in a table of links. A block's first word determines
 * its length and its other bytes, so one that was freed, reused or overlapped stands out.
 */
final class BlockTraffic implements Traffic {
  private static final int LARGEST_LENGTH = 256 << 10;

  private final BlockPool blocks;
  private final int links;
  private final long table;

  BlockTraffic(Reclaimer reclaimer, Shape shape) {
    blocks = reclaimer.blocks("soak blocks", shape.budget() + 2 * LARGEST_LENGTH).build();
    links = shape.keys();
    table = blocks.newRoot(links * Long.BYTES);
  }

  @Override
  public void step(int caller, boolean adds, SplittableRandom random) {
    long link = link(random.nextInt(links));
    if (random.nextBoolean()) {
      read(link);
    } else {
      replace(link, adds, random.nextLong());
    }
  }

  @Override
  public void stepAtRisk(boolean adds, SplittableRandom random, Predicate<Runnable> interrupts) {
    long link = link(random.nextInt(links));
    long seed = random.nextLong();
    if (interrupts.test(() -> replace(link, adds, seed))) {
      read(link);
    }
  }

  private long link(int index) {
    return table + (long) index * Long.BYTES;
  }

  /** Lengths are spread evenly in logarithm up to 8 KiB, and one in 256 is 32 times as long. */
  private static int lengthFor(long seed) {
    int bits = (int) (seed >>> 40) % 14 + ((seed & 0xff00) == 0 ? 5 : 0);
    return Long.BYTES + 1 + (int) ((seed >>> 16) & ((1 << bits) - 1));
  }

  private void read(long link) {
    try (Guard guard = blocks.enter()) {
      long block = guard.protect(0, link);
      if (block != NULL) {
        long seed = Memory.getPlain(block);
        int length = blocks.length(block);
        Checks.that(length == lengthFor(seed), "a block of the wrong length: ", length);
        for (int offset = length - 1; offset >= Long.BYTES; offset -= 1 + length / 8) {
          Checks.that(Memory.getByte(block + offset) == (byte) seed, "a stray byte at ", offset);
        }
      }
    }
  }

  private void replace(long link, boolean adds, long seed) {
    try (Guard guard = blocks.enter()) {
      long fresh = NULL;
      if (adds) {
        fresh = guard.allocate(blocks, lengthFor(seed));
        Memory.fill(fresh, lengthFor(seed), (byte) seed);
        Memory.setPlain(fresh, seed);
      }
      long old;
      do {
        old = guard.protect(0, link);
      } while (!Memory.compareAndSet(link, old, fresh));
      if (old != NULL) {
        guard.retire(blocks, old);
      }
    }
  }

  @Override
  public void verify() {
    for (int index = 0; index < links; index++) {
      read(link(index));
      replace(link(index), /* adds= */ false, 0);
    }
  }

  @Override
  public void close() {
    blocks.close(
        () -> {
          for (int index = 0; index < links; index++) {
            long block = Memory.getVolatile(link(index));
            if (block != NULL) {
              blocks.free(block);
            }
          }
        });
  }
}
