package dev.reclaim.structures.support;

/** Receives the place of the value that a search in a byte map found. */
public final class FoundBytes extends Padded {
  long address;
  int length;

  FoundBytes() {}

  /** Records the value and returns true, so that a search can end with it. */
  public boolean set(long valueAddress, int valueLength) {
    address = valueAddress;
    length = valueLength;
    return true;
  }
}
