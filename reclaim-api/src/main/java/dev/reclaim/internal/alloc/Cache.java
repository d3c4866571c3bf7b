package dev.reclaim.internal.alloc;

import dev.reclaim.Ref;
import dev.reclaim.internal.OutOfLine;
import dev.reclaim.internal.Padded;
import dev.reclaim.internal.os.CallStack;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Free nodes of one pool that one thread at a time can take and return without an atomic
 * instruction, and that thread's share of the pool's counters.
 *
 * <p>A cache holds no more than an eighth of what the pool has left. So batches get smaller as a
 * pool fills, and even a small pool can be used to its last node.
 */
public final class Cache extends Padded implements Intake {
  private static final int SHARE = 8;
  private static final int CLASS_SHARE = 64;
  private static final int MAX_BATCH_BYTES = 32 << 10;
  private static final long MAX_BYTES = 4 << 20;

  /** A transfer of more nodes than this makes sure of the stack first, so as not to lose them. */
  private static final int FEW = 8;

  private static final BiConsumer<Cache, Depot> SHRINK = Cache::shrink;
  private static final BiConsumer<Cache, Depot> DISPATCH = Cache::dispatch;

  // Other threads read the counters while they move, which is a benign race.
  private long allocated;
  private long retired;
  private long freed;
  private long pending;
  private long bytesInUse;
  private long pendingBytes;

  private long cachedBytes;
  private long outgoingBytes;

  /** Bytes retired since a node was last reclaimed here, or relief was last asked for. */
  private long unrelievedBytes;

  /** The size class that gives up nodes next. */
  private long victim;

  @SuppressWarnings("unused")
  private long q1, q2, q3, q4, q5, q6, q7;

  /** The pool that this is a cache of. */
  public final Allocator allocator;

  @Nullable Cache next;

  private final FreeLists lists;
  private final FreeLists outgoing = new FreeLists(1);
  private @Nullable Depot outgoingDepot;
  private final Budget budget;
  private final long limitBytes;
  private boolean refused;

  Cache(Allocator allocator) {
    this.allocator = allocator;
    budget = allocator.budget;
    lists = new FreeLists(allocator.classCount());
    // Room for all that one collection frees, or most nodes would make a round trip to the depot.
    // At the smallest settings it keeps only the first node freed. That node is then reused out of
    // order, which is what lets the test kit provoke ABA.
    long nodes = allocator.context.burstNodes + 4L * (allocator.context.batchNodes - 1);
    PoolSpec spec = allocator.spec;
    limitBytes =
        spec.blocks()
            ? Math.min(MAX_BYTES, nodes * MAX_BATCH_BYTES)
            : Math.min(MAX_BYTES / 2, spec.toBytes(nodes));
  }

  /** Tells whether {@link #take} needs a {@link #refill} first. */
  public boolean isEmpty(int sizeClass) {
    return lists.top(sizeClass) == Ref.NULL;
  }

  /** Hands out a node of this class, which costs this much. */
  public long take(int sizeClass, int cost) {
    long node = lists.pop(sizeClass);
    allocated++;
    bytesInUse += cost;
    cachedBytes -= cost;
    return node;
  }

  /** Makes sure that the cache has a node of this class; returns false if the pool has none. */
  public boolean refill(int sizeClass, boolean fromReserve) {
    if (!isEmpty(sizeClass)) {
      return true;
    }
    Depot depot = allocator.depot(sizeClass);
    // A pool of blocks may have a hundred classes in use, and the cache must hold some of each.
    long batchBytes = allocator.spec.blocks() ? MAX_BATCH_BYTES / SHARE : MAX_BATCH_BYTES;
    long room = Math.min(batchBytes, allowance() - cachedBytes);
    int wanted = (int) Math.max(1, Math.min(allocator.context.batchNodes, room / depot.cost));
    if (wanted > FEW) {
      CallStack.requireRoom();
    }
    int claimed = budget.claim(wanted, depot.cost, fromReserve);
    int taken = 0;
    try {
      taken = claimed == 0 ? 0 : depot.take(lists, claimed, fromReserve);
      cachedBytes += (long) taken * depot.cost;
    } finally {
      budget.refund((long) (claimed - taken) * depot.cost);
    }
    refused = claimed > 0 && taken == 0;
    return taken > 0;
  }

  /** Tells whether the last refill failed for want of the system's memory, not of capacity. */
  public boolean wasRefused() {
    return refused;
  }

  @Override
  public int countRetired(long node) {
    int cost = allocator.depotOf(node).cost;
    retired++;
    pending++;
    pendingBytes += cost;
    unrelievedBytes += cost;
    return cost;
  }

  @Override
  public boolean needsRelief() {
    if (unrelievedBytes == 0 || 2 * unrelievedBytes < budget.estimate()) {
      return false;
    }
    unrelievedBytes = 0;
    return true;
  }

  @Override
  public int reclaim(long node) {
    Depot depot = allocator.depotOf(node);
    pending--;
    pendingBytes -= depot.cost;
    unrelievedBytes = 0;
    free(depot, node);
    return depot.cost;
  }

  @Override
  public void discard(long node) {
    if (allocator.spec.onFree() != null) {
      // An overflow would cut the callback short, or lose the node after it and so repeat it when
      // the pool is released. A collection has made sure of the stack already.
      CallStack.requireRoom();
    }
    free(allocator.depotOf(node), node);
  }

  private void free(Depot depot, long node) {
    allocator.beforeReuse(node);
    freed++;
    bytesInUse -= depot.cost;
    if (depot.wantsBack(node)) {
      sendBack(depot, node);
      return;
    }
    lists.push(depot.sizeClass, node);
    cachedBytes += depot.cost;
    if (cachedBytes > allowance()) {
      OutOfLine.run(SHRINK, this, depot);
    }
  }

  /** Collects nodes that are not to be reused here, since neighbours go back more cheaply. */
  private void sendBack(Depot depot, long node) {
    if (outgoingDepot != depot) {
      OutOfLine.run(DISPATCH, this, depot);
    }
    outgoing.push(0, node);
    outgoingBytes += depot.cost;
    if (outgoingBytes >= Math.min(MAX_BATCH_BYTES / SHARE, allowance())) {
      OutOfLine.run(DISPATCH, this, depot);
    }
  }

  /** Gives the outgoing nodes to their depot, and starts to collect those of the next one. */
  private void dispatch(@Nullable Depot next) {
    if (outgoingDepot != null) {
      long bytes = (long) outgoingDepot.give(outgoing, 0, Integer.MAX_VALUE) * outgoingDepot.cost;
      outgoingBytes = 0;
      budget.refund(bytes);
      // The pool is shrinking. A cache with more than one refill's worth has nodes that were freed
      // before that began, and they may keep any span from emptying. So they go back too.
      if (cachedBytes > MAX_BATCH_BYTES && outgoingDepot.isFalling() && !allocator.spec.blocks()) {
        shrinkTo(0);
      }
    }
    outgoingDepot = next;
  }

  /** While the system refuses memory, each free node may be the one that a removal needs. */
  private long allowance() {
    return allocator.context.headroom.isSpent()
        ? 0
        : Math.min(limitBytes, budget.estimate() / SHARE);
  }

  private void shrink(Depot lastFreed) {
    long allowance = allowance();
    if (lastFreed.cost > allowance / SHARE) { // One large block must not evict many small ones.
      giveBack(lastFreed, 1);
    }
    if (cachedBytes > allowance && allocator.spec.blocks()) {
      halveGreediest(allowance - allowance / SHARE);
    }
    if (cachedBytes > allowance) {
      shrinkTo(allowance - allowance / 4);
    }
  }

  /**
   * Takes half from each class that holds more than its share, and so leaves every class something
   * to allocate. Emptying a class instead would only cause a refill.
   */
  private void halveGreediest(long bytes) {
    for (int i = 0; i < allocator.classCount() && cachedBytes > bytes; i++) {
      int sizeClass = nextVictim();
      long nodes = lists.size(sizeClass);
      if (nodes > 1 && nodes * allocator.costOf(sizeClass) > bytes / CLASS_SHARE) {
        giveBack(allocator.depot(sizeClass), (int) (nodes / 2));
      }
    }
  }

  private int nextVictim() {
    victim = victim + 1 < allocator.classCount() ? victim + 1 : 0;
    return (int) victim;
  }

  /** Tells whether there is anything to {@link #drain}. */
  public boolean hasNodes() {
    return cachedBytes != 0 || outgoingBytes != 0;
  }

  /** Returns every node to the pool. */
  public void drain() {
    dispatch(outgoingDepot);
    shrinkTo(0);
  }

  /** The classes take turns, so that those which have gone out of use are emptied too. */
  private void shrinkTo(long bytes) {
    int classes = allocator.classCount();
    for (int i = 0; i < classes && (cachedBytes > bytes || bytes <= 0); i++) {
      int sizeClass = nextVictim();
      if (!isEmpty(sizeClass)) {
        Depot depot = allocator.depot(sizeClass);
        long excess = bytes <= 0 ? Long.MAX_VALUE : (cachedBytes - bytes - 1) / depot.cost + 1;
        giveBack(depot, (int) Math.min(Integer.MAX_VALUE, excess));
      }
    }
    if (bytes <= 0) {
      cachedBytes = 0; // An error in the middle of a transfer may have skewed it.
    }
  }

  private void giveBack(Depot depot, int most) {
    if (most > FEW && cachedBytes > (long) FEW * depot.cost) {
      CallStack.requireRoom();
    }
    long bytes = (long) depot.give(lists, depot.sizeClass, most) * depot.cost;
    cachedBytes -= bytes;
    budget.refund(bytes);
  }

  Tally tally() {
    return new Tally(allocated, retired, freed, pending, 0, bytesInUse, pendingBytes, 0);
  }
}
