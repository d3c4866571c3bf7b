package dev.reclaim.testkit;

/** Holds one value of {@link #LENGTH} bytes, which are zero at first. */
interface ByteCell extends AutoCloseable {
  int LENGTH = 24;

  void set(byte[] value);

  byte[] get();

  @Override
  default void close() {}
}
