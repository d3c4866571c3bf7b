package dev.reclaim.spi;

import dev.reclaim.internal.closing.PoolRegistry;

/**
 * Lets a guard use pools outside the {@linkplain Family family} that it was borrowed for, by making
 * it cover all families. A collection needs that only while it runs, since a guard's garbage may be
 * any structure's. Only the guard's borrower calls it.
 */
final class Reach {
  private final Loan loan;
  private final PoolRegistry pools;

  /** While the guard covers all families: the count of closures when it began to. */
  private long admission;

  /** While the guard covers all families: whether it must do so until it is returned. */
  private boolean lasting;

  Reach(Loan loan, PoolRegistry pools) {
    this.loan = loan;
    this.pools = pools;
  }

  /** Makes the guard keep the pool mapped; returns false if the pool was closed too early. */
  boolean extendTo(ManagedPool pool, boolean untilReturned) {
    if (loan.admission == PoolRegistry.NEVER) {
      return false; // A scheme has asked an idle guard, which must not come to look open.
    }
    if (!loan.coversAll()) {
      admission = PoolRegistry.NEVER; // In case an error comes before the next write.
      lasting = false;
      // Pairs with the fence in GracePeriod.start, as borrowing does.
      loan.cover(Family.ALL);
      admission = pools.closures();
    }
    boolean open = pool.wasOpenAt(admission);
    if (open && untilReturned && !lasting) {
      lasting = true;
    }
    return open;
  }

  /** Goes back to the guard's own family, unless its user has required a pool of another. */
  void narrow() {
    if (loan.coversAll() && !lasting) {
      loan.cover(loan.family);
      loan.closures.redeemDue();
    }
  }
}
