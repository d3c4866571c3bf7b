package dev.reclaim.spi;

import dev.reclaim.NodePool;
import dev.reclaim.internal.OutOfLine;
import dev.reclaim.internal.alloc.AllocatorContext;
import dev.reclaim.internal.alloc.Cache;
import dev.reclaim.internal.os.CallStack;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * What one guard's borrower does besides its operation: collecting, handing the guard to the agent,
 * and giving memory back. All of it is optional, so running out of heap or stack only puts it off.
 * The constants are here because linking a lambda on first use would need both.
 */
final class Chores {
  static final BiConsumer<Chores, AbstractGuard> AT_THRESHOLD = (chores, g) -> chores.atThreshold();
  static final BiConsumer<Chores, AbstractGuard> AT_RETURN = (chores, g) -> chores.atReturn();

  private static final BiConsumer<Chores, Cache> REFILL = Chores::refill;

  // A guard looks for memory to give back once in this many turns or collections. More rarely it
  // looks for dead threads, and for garbage that is too little to reach a threshold.
  private static final long TURNS_PER_ROUND = 1024;
  private static final long TURNS_PER_RARE_ROUND = 16 * TURNS_PER_ROUND;
  private static final long COLLECTIONS_PER_ROUND = 16;

  private final AbstractGuard guard;
  private final AbstractReclaimer<?> reclaimer;
  private final Backlog backlog;
  private final Predicate<NodePool> mayTouch;

  /** Whether the next return has something to do, whichever turn it is. */
  private boolean requested;

  private boolean relieve;
  private boolean handOver;
  private boolean excused;

  // Further arguments of a refill. They are fields because OutOfLine passes only two.
  private int sizeClass;
  private boolean fromReserve;

  Chores(AbstractGuard guard) {
    this.guard = guard;
    reclaimer = guard.owner;
    backlog = guard.backlog;
    mayTouch = guard::canUse;
  }

  boolean areDue(long state) {
    return requested || isMultiple(state, TURNS_PER_ROUND);
  }

  private static boolean isMultiple(long state, long turns) {
    return (state & (turns - 1) * Loan.TURN) == 0;
  }

  /**
   * Asks for a collection as soon as this operation is over, because a pool is nearly exhausted.
   */
  void requestRelief() {
    relieve = true;
    requested = true;
  }

  /** Lets the next return do nothing: its borrower only has the guard to do chores on it. */
  void excuse() {
    excused = true;
    requested = true;
  }

  /** Puts a node of the class in the cache, or throws. */
  void refill(Cache cache, int wantedClass, boolean mayUseReserve) {
    sizeClass = wantedClass;
    fromReserve = mayUseReserve;
    OutOfLine.run(REFILL, this, cache);
  }

  private void refill(Cache cache) {
    if (!cache.refill(sizeClass, fromReserve)) {
      reclaimer.collector.makeRoom(guard, cache, sizeClass, fromReserve);
    }
  }

  /** Collects, unless the agent can do so after this operation. */
  private void atThreshold() {
    if (backlog.retiredWeight < reclaimer.retireThreshold()) {
      handOver = true;
      requested = true;
      return;
    }
    try {
      collect(false);
      reclaimer.collector.helpNeglectedGuard();
      if (backlog.collections % COLLECTIONS_PER_ROUND == 0) {
        reclaimer.table.recoverFromDeadThreads();
        trimIfDue();
      }
    } catch (OutOfMemoryError | StackOverflowError ignored) {
      // See the class comment. The retire itself is complete.
    }
  }

  /** Runs one of the scheme's collections. */
  void collect(boolean all) {
    CallStack.requireRoom();
    backlog.retiredWeight = 0;
    backlog.collections++;
    backlog.lastCollected = reclaimer.clock();
    try {
      if (all) {
        guard.collectAll();
      } else {
        guard.collect();
      }
    } finally {
      guard.reach.narrow();
    }
  }

  void afterRefresh() {
    try {
      guard.loan.actions.redeemAll();
      if (relieve) {
        relieve();
      }
      guard.reach.narrow();
    } catch (OutOfMemoryError | StackOverflowError ignored) {
      // See the class comment.
    }
  }

  /**
   * Collects early, because a pool is nearly exhausted. A thread that finds the pool empty can
   * collect only for idle guards, and a busy guard is seldom idle. The clock must move first,
   * because a guard holds back the nodes that were retired at the time that it announced.
   */
  private void relieve() {
    relieve = false;
    guard.loan.announce(reclaimer.timeToAnnounce());
    reclaimer.tick();
    guard.loan.announce(reclaimer.timeToAnnounce());
    collect(false);
  }

  /** Does what is due and ends the loan. The slots are empty. */
  private void atReturn() {
    boolean toAgent = handOver && !excused;
    boolean work = !excused;
    requested = false;
    handOver = false;
    excused = false;
    try {
      if (work && relieve) {
        toAgent = false;
        relieve();
      }
      if (work && isMultiple(guard.loan.state, TURNS_PER_ROUND)) {
        doRound();
      }
    } catch (OutOfMemoryError | StackOverflowError ignored) {
      // See the class comment.
    }
    AgentQueue queue = toAgent ? reclaimer.agents.queueIfRunning() : null;
    if (queue == null || !queue.handOver(guard)) {
      guard.loan.end(0);
    }
  }

  private void doRound() {
    boolean stale = false;
    if (isMultiple(guard.loan.state, TURNS_PER_RARE_ROUND)) {
      reclaimer.table.recoverFromDeadThreads();
      stale = backlog.collections == backlog.collectionsAtChores;
      backlog.collectionsAtChores = backlog.collections;
    }
    // Operations that only read must work off the garbage of those before them too.
    if (stale ? backlog.nodes > 0 : backlog.nodes > 4 * reclaimer.retireThreshold()) {
      relieve();
    }
    if (stale) {
      reclaimer.collector.helpNeglectedGuard();
    }
    trimIfDue();
  }

  /** Gives the system a limited amount of idle memory, and returns how many bytes. */
  long trimIfDue() {
    AllocatorContext context = reclaimer.pools.context;
    context.recoverFromRefusal();
    if (!context.trimmer.isDue()) {
      return 0;
    }
    CallStack.requireRoom();
    try {
      return context.trimmer.step(mayTouch);
    } finally {
      guard.reach.narrow();
    }
  }

  /** Frees all that the guard can, and returns its cached nodes to their pools. */
  void flush() {
    collect(true);
    try {
      guard.caches.drain(guard);
    } finally {
      guard.reach.narrow();
    }
  }

  /** Gives the system every empty span. */
  void trimAll() {
    try {
      reclaimer.pools.context.trimmer.trimAll(mayTouch);
      reclaimer.pools.context.recoverFromRefusal();
    } finally {
      guard.reach.narrow();
    }
  }
}
