package dev.reclaim;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Gives each guard an object of its own, as {@link ThreadLocal} does for threads. A search can
 * return several words in one without allocating.
 *
 * <p>Keep instances in {@code static final} fields: each takes a place in every guard for good.
 * Thread-safe. The objects need not be, since a guard has one borrower at a time.
 *
 * @param <T> the type of the object
 */
public final class GuardLocal<T> {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final int index = COUNT.getAndIncrement();
  private final Supplier<? extends T> factory;

  /** Creates a local whose objects the factory makes, each on its first use. */
  public GuardLocal(Supplier<? extends T> factory) {
    this.factory = factory;
  }

  /** Returns a small number that no other local has. For implementations of {@link Guard}. */
  public int index() {
    return index;
  }

  /** Makes one guard's object. For implementations of {@link Guard}. */
  public T create() {
    return factory.get();
  }
}
