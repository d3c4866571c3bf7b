package dev.reclaim.testkit;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.Arrays;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One value of bytes that threads replace and read, correct but for the flaw that it is given. */
final class FlawedCell implements ByteCell {
  enum Flaw {
    NONE,
    /** Get reads through its buffer after the guard has closed. */
    READS_BUFFER_AFTER_CLOSE,
    /** Get wraps the value's part of its buffer in another, and reads that after the close. */
    READS_COPY_AFTER_CLOSE,
    /** Set links the node first and fills it afterwards. */
    FILLS_AFTER_PUBLISHING,
    /** Set reuses the node that is there. */
    OVERWRITES_IN_PLACE,
    /** Set writes a terminator after the value, for which the node has no room. */
    WRITES_PAST_THE_END,
    /** Set wipes the old value after it has retired the node and flushed. */
    WIPES_A_FREED_NODE,
    /** Get follows the link with an opaque read. */
    NO_ACQUIRE,
    /** Set publishes with an opaque write. Only one thread may set. */
    NO_RELEASE
  }

  private final Flaw flaw;
  private final boolean throughBuffers;
  private final NodePool nodes;
  private final long link;

  FlawedCell(Reclaimer reclaimer, Flaw flaw, boolean throughBuffers) {
    this.flaw = flaw;
    this.throughBuffers = throughBuffers;
    nodes = reclaimer.pool("cell", LENGTH, 100).build();
    link = nodes.newRoot(Long.BYTES);
    try (Guard guard = nodes.enter()) {
      long node = guard.allocate(nodes);
      Memory.fill(node, LENGTH, (byte) 0);
      Memory.setVolatile(link, node);
    }
  }

  @Override
  public void set(byte[] value) {
    try (Guard guard = nodes.enter()) {
      if (flaw == Flaw.OVERWRITES_IN_PLACE) {
        write(guard.protect(0, link), value);
        return;
      }
      long node = guard.allocate(nodes);
      guard.hold(1, node);
      if (flaw != Flaw.FILLS_AFTER_PUBLISHING) {
        write(node, flaw == Flaw.WRITES_PAST_THE_END ? Arrays.copyOf(value, LENGTH + 1) : value);
      }
      long old = replaceWith(guard, node);
      if (flaw == Flaw.FILLS_AFTER_PUBLISHING) {
        write(node, value);
      }
      Runnable wipe = writer(old, new byte[LENGTH]);
      guard.retire(nodes, old);
      if (flaw == Flaw.WIPES_A_FREED_NODE) {
        guard.refresh();
        guard.flush();
        wipe.run();
      }
    }
  }

  private long replaceWith(Guard guard, long node) {
    long old = guard.protect(0, link);
    if (flaw == Flaw.NO_RELEASE) {
      Memory.setOpaque(link, node);
      return old;
    }
    while (!Memory.compareAndSet(link, old, node)) {
      old = guard.protect(0, link);
    }
    return old;
  }

  private void write(long node, byte[] value) {
    writer(node, value).run();
  }

  private Runnable writer(long node, byte[] value) {
    if (!throughBuffers) {
      return () -> Memory.copyIn(node, value, 0, value.length);
    }
    UnsafeBuffer buffer = wrap(node);
    buffer.wrap(buffer.addressOffset(), value.length); // Out of reach of Agrona's bounds check.
    return () -> buffer.putBytes(0, value);
  }

  @Override
  public byte[] get() {
    Supplier<byte[]> late;
    try (Guard guard = nodes.enter()) {
      long node = flaw == Flaw.NO_ACQUIRE ? holdWithoutAcquiring(guard) : guard.protect(0, link);
      if (flaw == Flaw.READS_BUFFER_AFTER_CLOSE || flaw == Flaw.READS_COPY_AFTER_CLOSE) {
        UnsafeBuffer buffer = wrap(node);
        DirectBuffer kept =
            flaw == Flaw.READS_COPY_AFTER_CLOSE ? new UnsafeBuffer(buffer, 0, LENGTH) : buffer;
        late = () -> read(kept);
      } else {
        return throughBuffers ? read(wrap(node)) : read(node);
      }
    }
    return late.get();
  }

  private long holdWithoutAcquiring(Guard guard) {
    long node;
    do {
      node = Memory.getOpaque(link);
      guard.hold(0, node);
    } while (Memory.getOpaque(link) != node);
    return node;
  }

  private static byte[] read(DirectBuffer buffer) {
    byte[] value = new byte[LENGTH];
    buffer.getBytes(0, value);
    return value;
  }

  private static byte[] read(long node) {
    byte[] value = new byte[LENGTH];
    Memory.copyOut(node, value, 0, LENGTH);
    return value;
  }

  private UnsafeBuffer wrap(long node) {
    UnsafeBuffer buffer = new UnsafeBuffer();
    nodes.wrap(node, buffer);
    return buffer;
  }

  @Override
  public void close() {
    nodes.close(() -> nodes.free(Memory.getPlain(link)));
  }
}
