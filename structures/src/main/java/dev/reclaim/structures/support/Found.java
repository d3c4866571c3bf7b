package dev.reclaim.structures.support;

import dev.reclaim.GuardLocal;

/** Receives the entry that a search found. */
public final class Found extends Padded {
  static final GuardLocal<Found> LOCAL = new GuardLocal<>(Found::new);

  long key;
  long value;

  @SuppressWarnings("unused") // Keeps the next object off this cache line.
  private long q1, q2, q3, q4, q5, q6, q7;

  private Found() {}

  /** Records the entry and returns true, so that a search can end with it. */
  public boolean set(long key, long value) {
    this.key = key;
    this.value = value;
    return true;
  }
}
