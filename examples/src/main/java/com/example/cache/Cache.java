package com.example.cache;

import java.util.Optional;

/** A map from bytes to bytes that may forget an entry when another is put. */
public interface Cache extends AutoCloseable {
  /** Stores copies of the key and the value. */
  void put(byte[] key, byte[] value);

  /** Returns a copy of the key's value, if it is still there. */
  Optional<byte[]> get(byte[] key);

  /** Forgets the key; returns false if it was not there. */
  boolean remove(byte[] key);

  @Override
  default void close() {}
}
