package dev.reclaim.testkit.internal;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.GuardLocal;
import dev.reclaim.NodePool;
import dev.reclaim.Recovery;
import dev.reclaim.internal.FamilyMember;
import dev.reclaim.testkit.OwnershipException.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One borrowing of a guard. It keeps its own copy of the slots, so the rules hold even under a
 * scheme that ignores them, and it is never reused, so use after close is always seen.
 *
 * <p>The model checker skips the methods whose names start with {@code note}, which keep the books.
 */
final class CheckedGuard implements Guard {
  final ThreadState thread = ThreadState.current();
  final @Nullable Slot[] slots = new Slot[SLOTS];
  final Site borrowed = new Site();

  private final Guard guard;
  private final CheckedMonitor monitor;
  private final Ledger ledger;
  private final Thread borrower = Thread.currentThread();
  private final List<GuardLocal<?>> usedLocals = new ArrayList<>();
  private final IntArrayList families = new IntArrayList();
  private volatile boolean open = true;

  CheckedGuard(Guard guard, CheckedMonitor monitor, Ledger ledger) {
    this.guard = guard;
    this.monitor = monitor;
    this.ledger = ledger;
    thread.guards.add(this);
    monitor.races.entered(thread, borrowed);
  }

  boolean isOpen() {
    return open;
  }

  @Override
  public long protect(int slot, long link) {
    notePassing("before protect");
    long start = noteEmptied(slot);
    long reference;
    noteProtecting(true);
    try {
      reference = guard.protect(slot, link);
    } finally {
      noteProtecting(false);
    }
    noteFilled(slot, reference, start, false);
    notePassing("after protect");
    return reference;
  }

  @Override
  public void hold(int slot, long reference) {
    notePassing("before hold");
    noteUse();
    monitor.switchPoint(null);
    long start = noteEmptied(slot);
    guard.hold(slot, reference);
    noteFilled(slot, reference, start, true);
    notePassing("after hold");
  }

  @Override
  public boolean mustConfirm() {
    noteUse();
    return guard.mustConfirm();
  }

  @Override
  public long allocate(NodePool pool) {
    return allocate(pool, false);
  }

  @Override
  public long allocateFromReserve(NodePool pool) {
    return allocate(pool, true);
  }

  private long allocate(NodePool pool, boolean fromReserve) {
    notePassing("before allocate");
    noteAllocating(pool);
    monitor.switchPoint(null);
    long node = fromReserve ? guard.allocateFromReserve(pool) : guard.allocate(pool);
    noteAllocated(pool, node, pool.nodeSize());
    notePassing("after allocate");
    return node;
  }

  @Override
  public long allocate(BlockPool pool, int length) {
    return allocate(pool, length, false);
  }

  @Override
  public long allocateFromReserve(BlockPool pool, int length) {
    return allocate(pool, length, true);
  }

  private long allocate(BlockPool pool, int length, boolean fromReserve) {
    notePassing("before allocate");
    noteAllocating(pool);
    monitor.switchPoint(null);
    long block =
        fromReserve ? guard.allocateFromReserve(pool, length) : guard.allocate(pool, length);
    noteAllocated(pool, block, length);
    notePassing("after allocate");
    return block;
  }

  @Override
  public void defer(Runnable action) {
    noteUse();
    guard.defer(action);
  }

  @Override
  public void discard(NodePool pool, long node) {
    notePassing("before discard");
    notePool(pool);
    ledger.discarding(pool, node);
    guard.discard(pool, node);
    notePassing("after discard");
  }

  @Override
  public void retire(NodePool pool, long node) {
    notePassing("before retire");
    notePool(pool);
    monitor.switchPoint(null);
    ledger.retiring(pool, node);
    guard.retire(pool, node);
    notePassing("after retire");
  }

  @Override
  public void require(NodePool pool) {
    notePool(pool);
  }

  @Override
  public <T> T local(GuardLocal<T> local) {
    notePassing("before local");
    noteUse();
    noteLocal(local);
    T instance = guard.local(local);
    notePassing("after local");
    return instance;
  }

  @Override
  public void refresh() {
    notePassing("before refresh");
    noteRefreshing();
    noteLeaving();
    guard.refresh();
    notePassing("after refresh");
  }

  @Override
  public void flush() {
    notePassing("before flush");
    noteUse();
    guard.flush();
    notePassing("after flush");
  }

  @Override
  public int anchorDistance() {
    return guard.anchorDistance();
  }

  @Override
  public void dropAnchor(NodePool pool, long key) {
    notePassing("before dropAnchor");
    notePool(pool);
    guard.dropAnchor(pool, key);
    notePassing("after dropAnchor");
  }

  @Override
  public @Nullable Recovery pendingRecovery(NodePool pool) {
    notePassing("before pendingRecovery");
    notePool(pool);
    Recovery recovery = guard.pendingRecovery(pool);
    notePassing("after pendingRecovery");
    return recovery;
  }

  @Override
  public void close() {
    noteClosing();
    try {
      monitor.switchPoint(null);
    } finally {
      noteLeaving();
      guard.close();
    }
    notePassing("after close");
  }

  private void notePassing(String place) {
    ThreadState.current().passing(place);
  }

  private void noteLocal(GuardLocal<?> local) {
    if (thread.beforeFirstLocal != null && !usedLocals.contains(local)) {
      thread.beforeFirstLocal.run();
      usedLocals.add(local);
    }
  }

  private void noteUse() {
    if (!open) {
      throw Breach.of(
          Kind.CLOSED_GUARD,
          "use of a guard that thread '" + borrower.getName() + "' has closed",
          borrowed.describe("borrowed"));
    }
    if (!borrower.equals(Thread.currentThread())) {
      throw Breach.of(
          Kind.FOREIGN_GUARD,
          "use of a guard that thread '" + borrower.getName() + "' borrowed",
          borrowed.describe("borrowed"));
    }
  }

  private void notePool(NodePool pool) {
    noteUse();
    guard.require(pool);
    noteRequired(pool);
  }

  void noteRequired(NodePool pool) {
    if (!keepsMapped(pool)) {
      families.addInt(familyOf(pool));
    }
  }

  /** Tells whether the pool is open to all guards, or this one has required its family. */
  boolean keepsMapped(NodePool pool) {
    int family = familyOf(pool);
    return family == FamilyMember.NONE || families.containsInt(family);
  }

  private static int familyOf(NodePool pool) {
    return pool instanceof FamilyMember member ? member.isolatedFamily() : FamilyMember.NONE;
  }

  private void noteProtecting(boolean protecting) {
    thread.protecting = protecting;
  }

  /** Returns the time at which the slot's new protection begins to be set up. */
  private long noteEmptied(int slot) {
    noteUse();
    if (slot < 0 || slot >= SLOTS) {
      throw Breach.of(Kind.BAD_SLOT, "slot " + slot + " is not from 0 to " + (SLOTS - 1));
    }
    slots[slot] = null;
    return Node.now();
  }

  private void noteFilled(int slot, long reference, long start, boolean held) {
    slots[slot] = ledger.slotFor(reference, start, !held && !guard.mustConfirm(), this);
  }

  private void noteAllocating(NodePool pool) {
    notePool(pool);
    if (thread.beforeAllocation != null) {
      thread.beforeAllocation.accept(pool);
    }
  }

  private void noteAllocated(NodePool pool, long node, int length) {
    ledger.allocated(pool, node, length, this);
  }

  private void noteRefreshing() {
    noteUse();
    Arrays.fill(slots, null);
    if (thread.guards.size() == 1) {
      ledger.operationEnded(thread);
    }
  }

  private void noteLeaving() {
    monitor.races.leaving(thread);
  }

  private void noteClosing() {
    noteRefreshing();
    open = false;
    thread.guards.remove(this);
  }
}
