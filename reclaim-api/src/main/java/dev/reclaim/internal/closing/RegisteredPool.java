package dev.reclaim.internal.closing;

import dev.reclaim.NodePool;
import dev.reclaim.internal.Monitor;
import dev.reclaim.internal.alloc.Allocator;
import dev.reclaim.internal.alloc.AllocatorContext;
import dev.reclaim.internal.alloc.PoolSpec;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** The part of a pool that needs no guard: its memory, and how far it is with closing. */
public abstract class RegisteredPool implements NodePool {
  /** The pool's memory. */
  public final Allocator allocator;

  /** Finds the pool in its {@linkplain PoolRegistry#find registry}; never given to another. */
  public final long key;

  /** Small, and unique among the pools that are not yet released, so it can index an array. */
  public final int id;

  /** The number of the closure that closed this pool, or {@link PoolRegistry#NEVER}. */
  volatile long closure = PoolRegistry.NEVER;

  // Links of the lists in which the registry keeps its pools.
  volatile @Nullable RegisteredPool next;
  @Nullable RegisteredPool previous;
  @Nullable RegisteredPool nextInClosure;
  @Nullable RegisteredPool nextReleased;

  volatile @Nullable Thread tearingDown;

  /** Creates an open pool with the key that {@link PoolRegistry#add} gave it. */
  @SuppressWarnings("this-escape") // The allocator only keeps the reference.
  protected RegisteredPool(long key, PoolSpec spec, AllocatorContext context) {
    this.key = key;
    id = (int) key;
    allocator = new Allocator(this, spec, context);
  }

  /** Tells whether the pool was still open when {@link PoolRegistry#closures} gave this count. */
  public final boolean wasOpenAt(long closures) {
    return closures < closure;
  }

  /** Returns the exception for a use of this pool after it was closed. */
  public final IllegalStateException closed() {
    return new IllegalStateException("Pool '" + name() + "' is closed");
  }

  @Override
  public final String name() {
    return allocator.spec.name();
  }

  @Override
  public final int nodeSize() {
    return allocator.spec.size();
  }

  @Override
  public final long capacity() {
    return allocator.spec.capacity();
  }

  @Override
  public final void wrap(long node, UnsafeBuffer buffer) {
    if (Monitor.ON) {
      Monitor.MONITOR.wrapping(this, node);
    }
    if (!allocator.isNode(node)) {
      throw closure != PoolRegistry.NEVER ? closed() : allocator.notANode(node);
    }
    buffer.wrap(node, allocator.lengthOf(node));
  }

  @Override
  public final void free(long node) {
    if (tearingDown != Thread.currentThread()) {
      throw new IllegalStateException(
          "Only the teardown of pool '"
              + name()
              + "' may free directly; retire or discard instead");
    }
    allocator.freeForGood(node);
  }
}
