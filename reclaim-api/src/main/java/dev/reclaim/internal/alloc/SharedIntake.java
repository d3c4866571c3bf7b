package dev.reclaim.internal.alloc;

import java.util.concurrent.atomic.AtomicLong;

/** The slow way back into a pool, for a thread that has no cache and no heap to make one. */
final class SharedIntake implements Intake {
  private final Allocator allocator;
  private final AtomicLong retired = new AtomicLong();
  private final AtomicLong freed = new AtomicLong();
  private final AtomicLong freedBytes = new AtomicLong();
  private final AtomicLong pending = new AtomicLong();
  private final AtomicLong pendingBytes = new AtomicLong();

  SharedIntake(Allocator allocator) {
    this.allocator = allocator;
  }

  @Override
  public int countRetired(long node) {
    int cost = allocator.depotOf(node).cost;
    retired.incrementAndGet();
    pending.incrementAndGet();
    pendingBytes.addAndGet(cost);
    return cost;
  }

  @Override
  public int reclaim(long node) {
    int cost = allocator.depotOf(node).cost;
    discard(node);
    pending.decrementAndGet();
    pendingBytes.addAndGet(-cost);
    return cost;
  }

  @Override
  public void discard(long node) {
    Depot depot = allocator.depotOf(node);
    allocator.beforeReuse(node);
    freed.incrementAndGet();
    freedBytes.addAndGet(depot.cost);
    allocator.giveBack(depot, node);
  }

  @Override
  public boolean needsRelief() {
    return false;
  }

  Tally tally() {
    return new Tally(
        0, retired.get(), freed.get(), pending.get(), 0, -freedBytes.get(), pendingBytes.get(), 0);
  }
}
