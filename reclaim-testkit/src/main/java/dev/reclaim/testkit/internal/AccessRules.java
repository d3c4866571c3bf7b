package dev.reclaim.testkit.internal;

import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.OwnershipException.Kind;
import dev.reclaim.testkit.internal.Node.State;

/** Decides whether the calling thread may touch a word. No scheme has a say in it. */
final class AccessRules {
  private final AddressSpace space;

  AccessRules(AddressSpace space) {
    this.space = space;
  }

  /** Tells whether other threads could touch the word too, so that the order of accesses counts. */
  boolean isShared(long address) {
    Node node = space.nodeAround(address);
    return node == null || !node.isPrivateTo(ThreadState.current());
  }

  void check(String action, long address) {
    ThreadState thread = ThreadState.current();
    try {
      check(thread, action, address);
    } catch (OwnershipException breach) {
      if (!thread.freeing.isEmpty()) {
        thread.breachInCallback = breach;
      }
      throw breach;
    }
  }

  private void check(ThreadState thread, String action, long address) {
    Region region = space.regionAround(address);
    Node node = region == null ? null : region.nodeAround(address);
    if (address % Long.BYTES != 0) {
      throw node == null
          ? stray(Kind.MISALIGNED, action, address, "is not a multiple of 8")
          : breach(Kind.MISALIGNED, action, address, node);
    }
    if (region == null || (node == null && !region.isRoot())) {
      throw stray(Kind.OUT_OF_BOUNDS, action, address, "is in no node or root" + hint(address));
    }
    thread.readingShared = node == null || !node.isPrivateTo(thread);
    if (node != null) {
      checkNode(thread, action, address, node);
    }
  }

  private static void checkNode(ThreadState thread, String action, long address, Node node) {
    if (address - node.address >= node.pool.nodeSize()) {
      throw breach(Kind.OUT_OF_BOUNDS, action, address, node);
    }
    if (node.state() == State.FREED) {
      throw breach(Kind.USE_AFTER_FREE, action, address, node);
    }
    if (node.isPrivateTo(thread)
        || thread.tearingDown.contains(node.pool)
        || thread.freeing.contains(node)) {
      return;
    }
    checkSlots(thread, action, address, node);
  }

  private static void checkSlots(ThreadState thread, String action, long address, Node node) {
    Node earlierLife = null;
    boolean tooLate = false;
    for (CheckedGuard guard : thread.guards) {
      for (Slot slot : guard.slots) {
        if (slot == null || slot.address() != node.address) {
          continue;
        }
        if (slot.protects() != null && slot.protects() != node) {
          earlierLife = slot.protects();
        } else if (slot.tooLate() == node) {
          tooLate = true;
        } else {
          return;
        }
      }
    }
    if (earlierLife != null) {
      String reused = action + " through a slot, after the address was reused,";
      throw breach(Kind.USE_AFTER_FREE, reused, address, earlierLife);
    }
    if (tooLate) {
      String late = action + " through a slot that was filled after the retire,";
      throw breach(Kind.UNCONFIRMED, late, address, node);
    }
    // A node that was never published can be handed to another thread once its guard has closed.
    if (node.state() != State.PRIVATE || node.owner.isOpen()) {
      throw breach(Kind.UNPROTECTED, action + " without a slot", address, node);
    }
  }

  /** Says where a wild address is likely to have come from. */
  private String hint(long address) {
    if (isNear(address, 0)) {
      return "; a null reference was followed";
    }
    if (isNear(address, Ledger.POISON)) {
      return "; it was read from a freed node";
    }
    if (isNear(address, Ledger.UNINITIALIZED)) {
      return "; it was read from a word of a fresh node that was never written";
    }
    Node next = space.nodeAround(address + CheckedMonitor.RED_ZONE);
    return next == null ? " of an open pool" : "; it lies just before " + next;
  }

  private static boolean isNear(long address, long base) {
    return Long.compareUnsigned(address - base, 1 << 16) < 0;
  }

  private static OwnershipException breach(Kind kind, String action, long address, Node node) {
    return new OwnershipException(
        kind, action + " at offset " + (address - node.address) + " of " + node);
  }

  private static OwnershipException stray(Kind kind, String action, long address, String problem) {
    return new OwnershipException(
        kind, action + " at 0x" + Long.toHexString(address) + ", which " + problem);
  }
}
