package dev.reclaim.testkit.internal;

import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.OwnershipException.Kind;
import dev.reclaim.testkit.internal.Node.State;

/** Decides whether the calling thread may touch a range of bytes. No scheme has a say in it. */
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

  /**
   * Returns the root or node that holds the whole range, if the thread may touch it.
   *
   * @param action names the access in a report
   * @param word whether the address must be a multiple of 8
   */
  Target check(ThreadState thread, String action, long address, int bytes, boolean word) {
    try {
      Target target = locate(action, address, bytes, word);
      thread.accessIsShared = !(target instanceof Node own && own.isPrivateTo(thread));
      if (thread.accessIsShared && target instanceof Node node) {
        checkShared(thread, action, address, node);
      }
      return target;
    } catch (OwnershipException breach) {
      if (!thread.freeing.isEmpty()) {
        thread.breachInCallback = breach;
      }
      throw breach;
    }
  }

  private Target locate(String action, long address, int bytes, boolean word) {
    Region region = space.regionAround(address);
    Target target = region == null ? null : region.targetAround(address);
    if (word && address % Long.BYTES != 0) {
      throw target == null
          ? stray(Kind.MISALIGNED, action, address, "is not a multiple of 8")
          : breach(Kind.MISALIGNED, action, address, target, "");
    }
    if (target == null) {
      throw stray(Kind.OUT_OF_BOUNDS, action, address, "is in no node or root" + hint(address));
    }
    if (bytes < 0 || address - target.address + bytes > target.length) {
      String sized = word ? action : bytes + "-byte " + action;
      throw breach(Kind.OUT_OF_BOUNDS, sized, address, target, "");
    }
    return target;
  }

  private static void checkShared(ThreadState thread, String action, long address, Node node) {
    if (node.state() == State.FREED) {
      throw breach(Kind.USE_AFTER_FREE, action, address, node, slotsHolding(thread, node));
    }
    if (!thread.tearingDown.contains(node.pool) && !thread.freeing.contains(node)) {
      checkSlots(thread, action, address, node);
    }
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
          checkFamily(thread, action, address, node);
          return;
        }
      }
    }
    if (earlierLife != null) {
      String reused = action + " through a slot, after the address was reused,";
      throw breach(Kind.USE_AFTER_FREE, reused, address, earlierLife, slotsHolding(thread, node));
    }
    if (tooLate) {
      String late = action + " through a slot that was filled after the retire,";
      throw breach(Kind.UNCONFIRMED, late, address, node, slotsHolding(thread, node));
    }
    // A node that was never published can be handed to another thread once its guard has closed.
    if (node.state() != State.PRIVATE || node.owner.isOpen()) {
      String lack = thread.guards.isEmpty() ? " with no guard open" : " without a slot";
      throw breach(Kind.UNPROTECTED, action + lack, address, node, "");
    }
  }

  private static void checkFamily(ThreadState thread, String action, long address, Node node) {
    for (CheckedGuard guard : thread.guards) {
      if (guard.keepsMapped(node.pool)) {
        return;
      }
    }
    String foreign = action + " under a guard that has not required the isolated pool,";
    throw breach(Kind.UNPROTECTED, foreign, address, node, slotsHolding(thread, node));
  }

  /** Says where each of the thread's slots that holds the node's address was filled. */
  private static String slotsHolding(ThreadState thread, Node node) {
    StringBuilder lines = new StringBuilder();
    for (CheckedGuard guard : thread.guards) {
      for (int number = 0; number < guard.slots.length; number++) {
        Slot slot = guard.slots[number];
        if (slot != null && slot.address() == node.address) {
          lines.append(slot.filled().describe("slot " + number + " filled"));
        }
      }
    }
    return lines.toString();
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
    return next == null ? " of an open pool" : "; it lies just before " + next.name();
  }

  private static boolean isNear(long address, long base) {
    return Long.compareUnsigned(address - base, 1 << 16) < 0;
  }

  private static OwnershipException breach(
      Kind kind, String action, long address, Target target, String slots) {
    String verdict = action + " at offset " + (address - target.address) + " of " + target.name();
    return Breach.of(kind, verdict, slots + target.history());
  }

  private static OwnershipException stray(Kind kind, String action, long address, String problem) {
    return Breach.of(kind, action + " at 0x" + Long.toHexString(address) + ", which " + problem);
  }
}
