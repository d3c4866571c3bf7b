package dev.reclaim.bench.peer;

/**
 * A peer that can be stalled. It has no guard to be stopped in, so it is stopped in the callback of
 * an operation that takes one, holding whatever its other operations of that kind would hold. The
 * callback may throw to cut the operation short.
 */
public interface Parkable {
  /** Calls {@code park} from inside a read, at least once unless the structure is empty. */
  void readAround(Runnable park);

  /** Calls {@code park} likewise from inside an update, which leaves the contents as they are. */
  void updateAround(Runnable park);
}
