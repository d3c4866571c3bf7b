package com.example.mailbox;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import java.util.Optional;

/** Michael and Scott's lock-free queue. The first node is a dummy, and the messages follow it. */
public final class OffHeapMailbox implements Mailbox {
  // A node's layout, as offsets in bytes. The payload takes the rest of the block.
  private static final int NEXT = 0;
  private static final int PAYLOAD = 8;

  private static final int END_SLOT = 0;
  private static final int NEXT_SLOT = 1;

  private final BlockPool nodes;
  private final long head;
  private final long tail;

  public OffHeapMailbox(Reclaimer reclaimer, long budgetBytes) {
    nodes = reclaimer.blocks("mailbox", budgetBytes).build();
    head = nodes.newRoot(Long.BYTES);
    tail = nodes.newRoot(Long.BYTES);
    try (Guard guard = nodes.enter()) {
      long dummy = newNode(guard, new byte[0]);
      Memory.setVolatile(head, dummy);
      Memory.setVolatile(tail, dummy);
    }
  }

  @Override
  public void send(byte[] message) {
    try (Guard guard = nodes.enter()) {
      long node = newNode(guard, message);
      while (true) {
        long last = guard.protect(END_SLOT, tail);
        if (Memory.compareAndSet(last + NEXT, NULL, node)) { // Publishes the node and its bytes.
          Memory.compareAndSet(tail, last, node);
          return;
        }
        Memory.compareAndSet(tail, last, Memory.getVolatile(last + NEXT)); // Helps the winner.
      }
    }
  }

  @Override
  public Optional<byte[]> receive() {
    try (Guard guard = nodes.enter()) {
      while (true) {
        long dummy = guard.protect(END_SLOT, head);
        long next = guard.protect(NEXT_SLOT, dummy + NEXT);
        if (next == NULL) {
          return Optional.empty();
        }
        Memory.compareAndSet(tail, dummy, next); // No root may name a retired node.
        // Success also confirms next: the owner of its link was in the queue until now.
        if (Memory.compareAndSet(head, dummy, next)) {
          guard.retire(nodes, dummy);
          return Optional.of(read(next));
        }
      }
    }
  }

  @Override
  public void close() {
    nodes.close(this::freeAll);
  }

  private long newNode(Guard guard, byte[] message) {
    long node = guard.allocate(nodes, PAYLOAD + message.length);
    Memory.setPlain(node + NEXT, NULL);
    Memory.copyIn(node + PAYLOAD, message, 0, message.length);
    return node;
  }

  private byte[] read(long node) {
    byte[] message = new byte[nodes.length(node) - PAYLOAD];
    Memory.copyOut(node + PAYLOAD, message, 0, message.length);
    return message;
  }

  private void freeAll() {
    long node = Memory.getPlain(head);
    while (node != NULL) {
      long next = Memory.getPlain(node + NEXT);
      nodes.free(node);
      node = next;
    }
  }
}
