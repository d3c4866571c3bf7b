package dev.reclaim.structures.support;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A few reusable objects that all threads share, for work that goes on after its guard has closed.
 *
 * <p>A {@link ThreadLocal} would cost each virtual thread an object, and would keep this library's
 * class loader alive for as long as any thread that had used it. Here a thread takes an object out
 * of a small table and puts it back. An object that is never put back is simply replaced.
 *
 * @param <T> the type of the objects
 */
public final class Spares<T> {
  /** A power of two, with room for nested uses and for threads that are not running. */
  private static final int PLACES =
      Integer.highestOneBit(Math.max(16, 8 * Runtime.getRuntime().availableProcessors()));

  /** The array elements from one place to the next, which puts each on its own cache line. */
  private static final int STRIDE = 16;

  private final AtomicReferenceArray<@Nullable T> table =
      new AtomicReferenceArray<>((PLACES + 1) * STRIDE);
  private final Supplier<T> factory;

  /** Creates an empty table, whose objects the factory makes as they are needed. */
  public Spares(Supplier<T> factory) {
    this.factory = factory;
  }

  /** Returns an object that no other thread has, as its last user left it. */
  public T take() {
    int home = home();
    for (int probe = 0; probe < PLACES; probe++) {
      int index = index(home + probe);
      // Pairs with the release in giveBack, so the last user's writes come before ours.
      T spare = table.getPlain(index) == null ? null : table.getAndSet(index, null);
      if (spare != null) {
        return spare;
      }
    }
    return factory.get();
  }

  /** Makes an object available again. The caller must not use it afterwards. */
  public void giveBack(T spare) {
    int home = home();
    for (int probe = 0; probe < PLACES; probe++) {
      int index = index(home + probe);
      if (table.getPlain(index) == null) {
        table.setRelease(index, spare); // A benign race: it may displace another spare.
        return;
      }
    }
  }

  /** Returns where this thread looks first, so that it tends to get the same object each time. */
  private static int home() {
    return System.identityHashCode(Thread.currentThread());
  }

  private static int index(int place) {
    return ((place & (PLACES - 1)) + 1) * STRIDE;
  }
}
