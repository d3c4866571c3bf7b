package dev.reclaim;

/**
 * A pool has no free node left, even after reclaiming what could be. The operation has not taken
 * effect, and can succeed later, once entries are removed or a stalled thread moves on.
 */
public final class PoolExhaustedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception whose message names the pool and what holds its nodes. */
  public PoolExhaustedException(String message) {
    super(message);
  }
}
