package dev.reclaim.epoch;

import dev.reclaim.Memory;
import dev.reclaim.internal.OutOfLine;
import dev.reclaim.internal.os.CallStack;
import dev.reclaim.internal.scheme.InlinedGuard;
import dev.reclaim.spi.RetireList;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A guard with an inbox of tickets. It seals the batches that it fills, and frees those whose last
 * ticket it hands in.
 *
 * <p>The heap or the stack can run out at any call. So each piece of work keeps its place in a
 * field, and the guard's next collection or return goes on from there.
 */
final class HyalineGuard extends InlinedGuard.ByTicket {
  private static final AtomicIntegerFieldUpdater<HyalineGuard> INBOX =
      AtomicIntegerFieldUpdater.newUpdater(HyalineGuard.class, "inbox");

  @SuppressWarnings("UnnecessaryLambda") // Linking it on first use would need heap and stack.
  private static final BiConsumer<HyalineGuard, HyalineReclaimer> AFTER_LEAVING =
      (guard, unused) -> guard.afterLeaving();

  /**
   * One call frees at most this many thresholds of nodes, so that nobody pays for a whole stall.
   */
  private static final int DRAIN_RATE = 8;

  private static final int CLOSED = -1;

  /** Closed too, and a batch was sealed while the guard was open: see {@link #missedABatch}. */
  private static final int PASSED_OVER = -2;

  private static final int NOT_SEALING = -1;

  private final HyalineReclaimer reclaimer;
  private final Batches batches;
  private final int number;

  @SuppressWarnings("unused") // HotSpot puts the ints after these, away from the previous object.
  private long p1, p2, p3, p4, p5;

  /** Negative if closed; else the id of the batch whose ticket is on top, or {@link Batch#NONE}. */
  private volatile int inbox = CLOSED;

  /** The first of the tickets that this guard has taken from its inbox and not yet handed in. */
  private int owed = Batch.NONE;

  /** While {@link #filling} is being sealed: how many guards have yet to be offered a ticket. */
  private int guardsLeft = NOT_SEALING;

  private int ticketsIssued;

  private boolean missedABatch;

  @SuppressWarnings("unused") // Keeps the next object off the inbox's cache line.
  private int q1, q2, q3, q4, q5, q6, q7, q8;

  /** A batch that this guard is filling or sealing. */
  private @Nullable Batch filling;

  /** A batch that no guard holds any more, and that this one has in hand. */
  private @Nullable Batch freeing;

  HyalineGuard(HyalineReclaimer reclaimer, int number) {
    super(reclaimer);
    this.reclaimer = reclaimer;
    this.batches = reclaimer.batches;
    this.number = number;
  }

  @Override
  protected long protectLink(int slot, long link) {
    openInbox();
    return Memory.getVolatile(link);
  }

  @Override
  protected void holdNode(int slot, long reference) {
    openInbox();
  }

  private void openInbox() {
    // Pairs with offerTicket. If this write comes first, the guard gets a ticket. If the sealer's
    // read comes first, the guard loads its links after the unlink of every node in the batch.
    if (inbox < 0) {
      missedABatch = INBOX.getAndSet(this, Batch.NONE) == PASSED_OVER;
    }
  }

  // A guard nested in this one may hold a node of such a batch, and its links lead to others that
  // this guard has no ticket for. Confirming keeps it away from them.
  @Override
  protected boolean missedABatch() {
    return missedABatch;
  }

  @Override
  protected void clearSlots() {
    // If an error has left tickets owing, the inbox stays open for another turn, which is safe.
    if (inbox >= 0 && owed == Batch.NONE) {
      owed = INBOX.getAndSet(this, CLOSED);
    }
    if (owed != Batch.NONE || !batches.freeable.isEmpty()) {
      OutOfLine.run(AFTER_LEAVING, this, reclaimer);
    }
  }

  private void afterLeaving() {
    try {
      CallStack.requireRoom();
      work(DRAIN_RATE * reclaimer.retireThreshold());
    } catch (OutOfMemoryError | StackOverflowError ignored) {
      // The caller's operation is complete, and must not fail. See the class comment.
    }
  }

  @Override
  protected void collect() {
    reclaimer.advanceTime();
    gather();
    work(DRAIN_RATE * reclaimer.retireThreshold());
  }

  @Override
  protected void collectAll() {
    gather();
    work(Long.MAX_VALUE);
  }

  /** Freeing comes before sealing too, because it may be what lets a small batch be sealed. */
  private void work(long limit) {
    handInTickets();
    long left = freeUpTo(limit);
    sealAllThatMayBe();
    freeUpTo(left);
  }

  /** Moves the nodes retired through this guard into a batch. */
  private void gather() {
    if (filling != null && guardsLeft != NOT_SEALING) {
      seal(filling);
    }
    RetireList retired = retired();
    while (!retired.isEmpty()) {
      if (filling == null) {
        filling = batches.takeToFill();
      }
      filling.lastRetirement = Math.max(filling.lastRetirement, retired.oldestRetirement());
      retired.moveOldestTo(filling.nodes);
    }
  }

  private void sealAllThatMayBe() {
    while (filling != null || (filling = batches.unsealed.pop()) != null) {
      if (guardsLeft == NOT_SEALING && !batches.isLargeEnough(filling)) {
        batches.unsealed.push(filling);
        filling = null;
        return;
      }
      seal(filling);
    }
  }

  private void seal(Batch batch) {
    putDown();
    if (guardsLeft == NOT_SEALING) {
      ticketsIssued = 0;
      makeRoomForTickets(batch);
      guardsLeft = reclaimer.beginSealing();
    }
    for (; guardsLeft > 0; guardsLeft--) {
      if (reclaimer.guardAt(guardsLeft - 1).offerTicket(batch)) {
        ticketsIssued++;
      }
    }
    if (batch.tickets.addAndGet(ticketsIssued) == 0) {
      freeing = batch;
    }
    filling = null;
    guardsLeft = NOT_SEALING;
  }

  private void makeRoomForTickets(Batch batch) {
    int made = reclaimer.guardsMade.get();
    if (batch.nextInInbox.length < made) {
      batch.nextInInbox = new int[2 * made];
    }
  }

  /** Called by a sealer, on any thread. Returns false if this guard needs no ticket. */
  private boolean offerTicket(Batch batch) {
    // A guard that was made after the batch got its room, or borrowed after the last retirement,
    // came after the unlinks.
    long announced = announcement();
    if (number >= batch.nextInInbox.length
        || announced == IDLE
        || announced > batch.lastRetirement) {
      return false;
    }
    for (int top = inbox; top != PASSED_OVER; top = inbox) {
      batch.nextInInbox[number] = top;
      if (INBOX.compareAndSet(this, top, top == CLOSED ? PASSED_OVER : batch.id)) {
        return top != CLOSED;
      }
    }
    return false;
  }

  private void handInTickets() {
    while (owed != Batch.NONE) {
      putDown();
      Batch batch = batches.withId(owed);
      int next =
          batch.nextInInbox[number]; // Read first: after the hand-in, the batch may be reused.
      if (batch.tickets.decrementAndGet() == 0) {
        freeing = batch;
      }
      owed = next;
    }
  }

  /** Frees at most {@code limit} nodes that no guard holds, and returns the rest of the limit. */
  private long freeUpTo(long limit) {
    long left = limit;
    while (left > 0 && (freeing != null || (freeing = batches.freeable.pop()) != null)) {
      for (; left > 0 && !freeing.nodes.isEmpty(); left--) {
        freeOldest(freeing.nodes);
      }
      putDown();
    }
    putDown();
    return left;
  }

  /** Leaves the batch in hand, if there is one, for any guard to free or to fill again. */
  private void putDown() {
    Batch batch = freeing;
    if (batch != null) {
      boolean empty = batch.nodes.isEmpty();
      (empty ? batches.spare : batches.freeable).push(batch);
      freeing = null;
      if (empty) {
        batches.sealed.decrementAndGet();
      }
    }
  }
}
