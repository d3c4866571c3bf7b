package dev.reclaim.bench.workload;

/** Numbered slots, each of which can hold a block of memory. One thread at a time uses a slot. */
public interface Blocks extends AutoCloseable {
  /** Creates the empty slots. It is called once, before anything else. */
  void open(int slots, int meanLength);

  /** Allocates a block, writes its first word, and gives up the block that the slot had. */
  void replace(int slot, int length, long firstWord);

  /** Writes a byte of the slot's block, beyond its first word. */
  void write(int slot, int offset);

  /** Gives up the slot's block, if it has one. */
  void clear(int slot);

  /** Reads the first word of the slot's block. */
  long firstWord(int slot);

  @Override
  void close();
}
