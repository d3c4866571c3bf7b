package dev.reclaim.testkit;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.function.Supplier;

/** The least structure that needs a reclaimer: one value, in a node that each write replaces. */
interface Register extends AutoCloseable {
  long read();

  /** Sets the value and returns the one before. */
  long swap(long value);

  @Override
  default void close() {}

  static Subject<Register> subject(String name, Supplier<Reclaimer> reclaimers) {
    return new Subject<>(name, reclaimers, OffHeap::new, Model::new, Register::read, unused -> {});
  }

  static Call<Register> reading() {
    return new Call<>("read()", Register::read);
  }

  static Call<Register> swapping(long value) {
    return new Call<>("swap(" + value + ")", register -> register.swap(value));
  }

  /** What a register should do. */
  final class Model implements Register {
    private long value;

    @Override
    public long read() {
      return value;
    }

    @Override
    public long swap(long newValue) {
      long old = value;
      value = newValue;
      return old;
    }
  }

  /** The register proper, whose parts the tests of a scheme also use directly. */
  final class OffHeap implements Register {
    final NodePool nodes;
    final long link;

    OffHeap(Reclaimer reclaimer) {
      nodes = reclaimer.pool("register", Long.BYTES, 1 << 24).build();
      link = nodes.newRoot(Long.BYTES);
      try (Guard guard = nodes.enter()) {
        Memory.setVolatile(link, newNode(guard, 0));
      }
    }

    @Override
    public long read() {
      try (Guard guard = nodes.enter()) {
        return Memory.getPlain(guard.protect(0, link));
      }
    }

    @Override
    public long swap(long value) {
      try (Guard guard = nodes.enter()) {
        return swap(guard, value);
      }
    }

    long swap(Guard guard, long value) {
      long fresh = newNode(guard, value);
      long old;
      do {
        old = guard.protect(0, link);
      } while (!Memory.compareAndSet(link, old, fresh));
      guard.retire(nodes, old);
      return Memory.getPlain(old); // The slot must outlast the guard's own retire.
    }

    private long newNode(Guard guard, long value) {
      long node = guard.allocate(nodes);
      Memory.setPlain(node, value);
      return node;
    }

    @Override
    public void close() {
      nodes.close(() -> nodes.free(Memory.getPlain(link)));
    }
  }
}
