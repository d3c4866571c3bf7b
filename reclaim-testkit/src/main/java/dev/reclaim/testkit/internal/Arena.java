package dev.reclaim.testkit.internal;

import java.util.ArrayList;
import java.util.List;
import org.agrona.UnsafeApi;

/**
 * Gives out the same addresses after each {@link #rewind}. The model checker replays executions,
 * and code that hashes or sorts addresses must take the same path each time.
 */
public final class Arena implements AutoCloseable {
  private record Block(long address, long bytes) {}

  private final List<Block> blocks = new ArrayList<>();
  private final List<Block> taken = new ArrayList<>();

  /** Creates an arena that holds no memory yet. */
  public Arena() {}

  synchronized long map(long bytes) {
    for (Block block : blocks) {
      if (block.bytes == bytes && !taken.contains(block)) {
        taken.add(block);
        return block.address;
      }
    }
    Block block = new Block(UnsafeApi.allocateMemory(bytes), bytes);
    blocks.add(block);
    taken.add(block);
    return block.address;
  }

  synchronized boolean owns(long address) {
    return blocks.stream()
        .anyMatch(block -> address >= block.address && address < block.address + block.bytes);
  }

  /** Takes back all memory, even from pools that an execution left open when it was cut short. */
  public synchronized void rewind() {
    CheckedMonitor.get().forget(this);
    taken.clear();
  }

  @Override
  public synchronized void close() {
    rewind();
    blocks.forEach(block -> UnsafeApi.freeMemory(block.address));
    blocks.clear();
  }
}
