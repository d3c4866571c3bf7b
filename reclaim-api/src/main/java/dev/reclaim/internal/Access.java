package dev.reclaim.internal;

/** The kinds of access to node memory that a {@link Monitor} is told of. */
public enum Access {
  /** A plain read of bytes at any alignment. */
  READ_BYTES,
  /** A plain read of a word. */
  READ_PLAIN,
  /** A read of a word that may race, and that orders nothing. */
  READ_OPAQUE,
  /** An acquiring or volatile read of a word. */
  READ_ACQUIRE,
  /** A plain write of bytes at any alignment. */
  WRITE_BYTES,
  /** A plain write of a word. */
  WRITE_PLAIN,
  /** A write of a word that may race, and that orders nothing. */
  WRITE_OPAQUE,
  /** A releasing or volatile write of a word. */
  WRITE_RELEASE,
  /** An atomic read and write of a word, which acquires and releases. */
  UPDATE;

  /** Tells whether the access may change memory. */
  public boolean writes() {
    return this != READ_BYTES && this != READ_PLAIN && this != READ_OPAQUE && this != READ_ACQUIRE;
  }

  /** Tells whether the access is to one aligned word. */
  public boolean isWord() {
    return this != READ_BYTES && this != WRITE_BYTES;
  }

  /** Tells whether the access is wrong if it races with another. */
  public boolean isPlain() {
    return !isWord() || this == READ_PLAIN || this == WRITE_PLAIN;
  }
}
