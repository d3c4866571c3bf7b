package dev.reclaim;

import dev.reclaim.internal.Uncaught;
import dev.reclaim.internal.guarded.LeaseSlot;
import dev.reclaim.internal.guarded.LeaseTable;
import dev.reclaim.internal.os.CallStack;
import java.lang.ref.Reference;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A reference to a closeable resource, which can be replaced while readers use it.
 *
 * <pre>{@code
 * Guarded<Index> index = Guarded.of(first);
 * try (Guarded.Lease<Index> lease = index.acquire()) {
 *   lease.get().search(query);
 * }
 * index.replace(second); // Closes first as soon as its last lease ends.
 * }</pre>
 *
 * <p>Each resource is closed exactly once, when it has been replaced and no lease of it is open. So
 * a stalled reader keeps only the resource that it holds. Readers on different threads write to
 * different cache lines. It is thread-safe, and needs no {@link Reclaimer} and no JVM flag.
 *
 * <p>A resource is closed by the thread that replaces it or ends its last lease, unless there is an
 * executor for that. If its {@code close} throws, that thread carries on: the exception goes to its
 * uncaught exception handler, and completes the futures.
 *
 * @param <T> the type of the resources
 */
public final class Guarded<T extends AutoCloseable> implements AutoCloseable {
  /** At least four slots for each processor, and a power of two. */
  private static final int SLOTS =
      Math.max(16, 8 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

  /** Not a record, because the model checker would not see the accesses behind its fields. */
  private static final class Version<T> {
    final T resource;
    final LeaseTable leases;
    final CompletableFuture<Void> closed;

    Version(T resource, LeaseTable leases, CompletableFuture<Void> closed) {
      this.resource = resource;
      this.leases = leases;
      this.closed = closed;
    }
  }

  private final Executor closer;
  private final int slots;
  private final @Nullable BiConsumer<LeaseSlot, Object> slotWatcher;
  private final CompletableFuture<Void> allClosed = new CompletableFuture<>();

  /** The resources that are not yet closed. Its monitor guards it and writes to the next fields. */
  private final Set<T> open = Collections.newSetFromMap(new IdentityHashMap<>(2));

  private @Nullable Throwable firstFailure;

  /** Null once this reference is closed. */
  private volatile @Nullable Version<T> current;

  /**
   * Lets a test choose the number of slots, and keep their tokens from the garbage collector.
   *
   * @param slotWatcher null to watch the slots for leaks
   */
  Guarded(
      T first, Executor closer, int slots, @Nullable BiConsumer<LeaseSlot, Object> slotWatcher) {
    this.closer = Objects.requireNonNull(closer, "closer");
    this.slots = slots;
    this.slotWatcher = slotWatcher;
    current = newVersion(first);
    open.add(first);
  }

  /** Takes over a resource. From now on, use it only through leases, and do not close it. */
  public static <T extends AutoCloseable> Guarded<T> of(T first) {
    return of(first, Runnable::run);
  }

  /**
   * Like {@link #of(AutoCloseable)}, but closes resources on an executor, so that no reader pays
   * for a slow close. If the executor throws, that is reported and the calling thread does the
   * closing.
   */
  public static <T extends AutoCloseable> Guarded<T> of(T first, Executor closer) {
    return new Guarded<>(first, closer, SLOTS, null);
  }

  /**
   * Returns a lease of the current resource, which stays open until the lease is closed.
   *
   * @throws IllegalStateException if this reference is closed
   */
  public Lease<T> acquire() {
    long thread = Thread.currentThread().getId();
    while (true) {
      Version<T> version = requireOpen();
      LeaseSlot slot = version.leases.slotFor(thread);
      Object token = slot.get();
      if (token != null) {
        // The lease is made first, so that a full heap cannot leave the slot held.
        Lease<T> lease = new Lease<>(version, slot, slot.nextTicket(), token);
        if (slot.tryStart(lease.ticket)) {
          return lease;
        }
      }
    }
  }

  /**
   * Takes over another resource, which all later leases get. It does not wait for readers. If it
   * throws, nothing has changed, and the caller still has to close {@code next}.
   *
   * @return a future that completes when the replaced resource has been closed; do not wait for it
   *     while you hold a lease
   * @throws IllegalArgumentException if this reference has taken over {@code next} already
   * @throws IllegalStateException if this reference is closed
   */
  public CompletableFuture<Void> replace(T next) {
    CallStack.requireRoomInAnyMode();
    Version<T> fresh = newVersion(next);
    Version<T> old;
    synchronized (open) {
      old = requireOpen();
      if (!open.add(next)) {
        throw new IllegalArgumentException(
            "This resource is guarded already, and would be closed under its readers: open a new one");
      }
      current = fresh;
    }
    try {
      old.leases.retire();
    } catch (OutOfMemoryError | StackOverflowError e) {
      Uncaught.report(e); // If it were thrown, the caller would close next under its readers.
    }
    return old.closed;
  }

  /**
   * Refuses new leases, and closes the current resource as soon as its last lease ends. It does not
   * wait for readers, and does nothing the second time.
   */
  @Override
  public void close() {
    CallStack.requireRoomInAnyMode(); // A second call could not finish what this one began.
    Version<T> last;
    synchronized (open) {
      last = current;
      current = null;
    }
    if (last != null) {
      last.leases.retire();
    }
  }

  /**
   * Returns a future that completes once this reference is closed, and so is every resource that it
   * ever had. It completes exceptionally if closing any of them threw.
   */
  public CompletableFuture<Void> whenClosed() {
    return allClosed.copy();
  }

  private Version<T> requireOpen() {
    Version<T> version = current;
    if (version == null) {
      throw new IllegalStateException("The guarded resource is closed");
    }
    return version;
  }

  private Version<T> newVersion(T resource) {
    Class<?> type = Objects.requireNonNull(resource, "resource").getClass();
    CompletableFuture<Void> closed = new CompletableFuture<>();
    // An executor can queue a task and still throw, as when it fails to start a thread.
    AtomicBoolean started = new AtomicBoolean();
    Runnable closeOnce =
        () -> {
          if (!started.getAndSet(true)) {
            closeNow(resource, closed);
          }
        };
    BiConsumer<LeaseSlot, Object> watcher =
        slotWatcher != null ? slotWatcher : (slot, token) -> slot.watchForLeak(token, type);
    return new Version<>(resource, new LeaseTable(slots, watcher, () -> hand(closeOnce)), closed);
  }

  private void hand(Runnable closeOnce) {
    try {
      closer.execute(closeOnce);
    } catch (Throwable refusal) {
      Uncaught.report(refusal);
      closeOnce.run();
    }
  }

  private void closeNow(T resource, CompletableFuture<Void> closed) {
    Throwable failure = null;
    try {
      resource.close();
    } catch (Throwable e) {
      failure = e;
      Uncaught.report(e);
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
    }
    boolean wasLast;
    Throwable anyFailure;
    synchronized (open) {
      open.remove(resource);
      wasLast = open.isEmpty();
      firstFailure = firstFailure == null ? failure : firstFailure;
      anyFailure = firstFailure;
    }
    complete(closed, failure);
    if (wasLast) {
      complete(allClosed, anyFailure);
    }
  }

  private static void complete(CompletableFuture<Void> future, @Nullable Throwable failure) {
    if (failure == null) {
      future.complete(null);
    } else {
      future.completeExceptionally(failure);
    }
  }

  /**
   * The right to use one resource. It may be kept for long, and passed to other threads.
   *
   * <p>A lease that the garbage collector finds unclosed is reported to the {@link System.Logger}
   * named {@code dev.reclaim}. Its resource stays open, since something may still be using it.
   *
   * @param <T> the type of the resource
   */
  public static final class Lease<T> implements AutoCloseable {
    private final Version<T> version;
    private final LeaseSlot slot;
    private final long ticket;

    /** Null once the lease is closed, so that it does not hide a later leak in the same slot. */
    private @Nullable Object token;

    private Lease(Version<T> version, LeaseSlot slot, long ticket, Object token) {
      this.version = version;
      this.slot = slot;
      this.ticket = ticket;
      this.token = token;
    }

    /**
     * Returns the resource. Do not use it after the lease is closed.
     *
     * @throws IllegalStateException if the lease is closed
     */
    public T get() {
      if (token == null) {
        throw new IllegalStateException("The lease is closed");
      }
      return version.resource;
    }

    /** Ends the lease. Further calls do nothing, even from other threads at the same time. */
    @Override
    public void close() {
      Object held = token;
      token = null;
      try {
        version.leases.end(slot, ticket);
      } finally {
        Reference.reachabilityFence(held);
      }
    }
  }
}
