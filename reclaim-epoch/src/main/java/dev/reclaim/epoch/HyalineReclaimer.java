package dev.reclaim.epoch;

import dev.reclaim.spi.AbstractGuard;
import dev.reclaim.spi.AbstractReclaimer;
import dev.reclaim.spi.Events;
import dev.reclaim.spi.Settings;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Hyaline-1, from Nikolaev and Ravindran, <i>Snapshot-Free, Transparent, and Robust Memory
 * Reclamation for Lock-Free Data Structures</i> (2021).
 *
 * <p>Each guard has an inbox, which is open while the guard is reading. Retired nodes are gathered
 * into a {@link Batch}. To <i>seal</i> a batch, a guard puts a ticket for it into every open inbox,
 * and adds the number of tickets to the batch's count. A guard that leaves closes its inbox and
 * hands in each ticket by lowering that count. Whoever takes it to zero frees the batch. A guard
 * whose inbox was closed at any moment after the unlinks cannot reach the nodes, and every other
 * guard has a ticket.
 *
 * <p>Departures, which the manual's page on this scheme explains:
 *
 * <ul>
 *   <li>Batches and tickets lie on the heap, not in the nodes.
 *   <li>An inbox opens at the first {@code protect} or {@code hold}.
 *   <li>A guard that announced a later time than a batch's last retirement gets no ticket for it.
 *   <li>One call frees a limited number of nodes, and leaves the rest to the next guards to leave.
 *   <li>Batches grow while a stalled guard holds many of them.
 * </ul>
 */
final class HyalineReclaimer extends AbstractReclaimer<HyalineGuard> {
  /** This many sealed batches hold some 100,000 nodes, which only a stall can explain. */
  private static final int SEALED_IN_A_STALL = 120;

  final Batches batches = new Batches();

  /** Guards are numbered as they are made. Some are dropped unused, so a number is no index. */
  final AtomicInteger guardsMade = new AtomicInteger();

  HyalineReclaimer(Settings settings) {
    super(settings, false);
    // A full heap may be met before the first collection, which then needs a batch.
    batches.spare.push(batches.takeToFill());
  }

  @Override
  protected HyalineGuard newGuard() {
    return new HyalineGuard(this, guardsMade.getAndIncrement());
  }

  void advanceTime() {
    tick();
  }

  /** Counts a batch that is about to be sealed, and returns how many guards may need a ticket. */
  int beginSealing() {
    int guards = guardsToScan();
    if (batches.sealed.get() == SEALED_IN_A_STALL) {
      reportLaggards();
    }
    batches.sealed.incrementAndGet();
    return guards;
  }

  HyalineGuard guardAt(int index) {
    return guard(index);
  }

  private void reportLaggards() {
    for (int i = 0; i < guardCount(); i++) {
      long announced = guard(i).announcement();
      if (announced != AbstractGuard.IDLE && announced < clock() - SEALED_IN_A_STALL) {
        Events.stallDetected(this, guard(i));
      }
    }
  }

  @Override
  public OptionalLong unreclaimedBound(long liveNodes) {
    return OptionalLong.empty();
  }
}
