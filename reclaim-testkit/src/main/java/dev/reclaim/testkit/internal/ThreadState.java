package dev.reclaim.testkit.internal;

import dev.reclaim.NodePool;
import dev.reclaim.internal.Monitor.Step;
import dev.reclaim.testkit.OwnershipException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** What checked mode knows about one thread. Only that thread touches it. */
public final class ThreadState {
  private static final ThreadLocal<ThreadState> CURRENT = ThreadLocal.withInitial(ThreadState::new);

  private static final boolean TRACE = Boolean.getBoolean("reclaim.trace");

  /** Spares most look-ups. A benign race: a thread stores and accepts only its own state. */
  private static @Nullable ThreadState latest;

  /** How many ordinary accesses of a thread the race detector takes a stack for. */
  private static final int STACKS = 16;

  private final Thread thread = Thread.currentThread();

  /** Runs at each switch point, with the name of the step if it has one. */
  public @Nullable Consumer<@Nullable Step> atSwitchPoint;

  /** At a switch point, the address of the access that follows it, or else 0. */
  public long upcoming;

  /** Whether that access may write. */
  public boolean upcomingWrites;

  /** Whether to take a stack for each filling of a slot and each access. It is slow. */
  public boolean tracesSlots = TRACE;

  /**
   * Whether the thread is preparing or ending a run, with no other thread at work. The rules of
   * ownership still hold, but it takes no stacks and the race detector passes it over. Those two
   * would otherwise take most of the time of a short race.
   */
  public boolean backstage;

  /** Runs before each allocation, and may throw to make it fail. */
  public @Nullable Consumer<NodePool> beforeAllocation;

  /**
   * Runs before and after each access to shared memory and each call of a guard, with words such as
   * "after retire", and may throw. It does not run before a guard's close, or inside the core.
   */
  public @Nullable Consumer<String> aroundStep;

  /** Runs before a borrowed guard's first use of each guard-local object, and may throw. */
  public @Nullable Runnable beforeFirstLocal;

  /** Where pools get their memory while the model checker runs this thread. */
  public @Nullable Arena arena;

  final List<CheckedGuard> guards = new ArrayList<>();

  /** The pools whose teardown this thread is running. */
  final List<NodePool> tearingDown = new ArrayList<>();

  /** The nodes that this thread is freeing, which the pools' callbacks may touch. */
  final List<Node> freeing = new ArrayList<>();

  /** A breach inside such a callback. The pool keeps those from the caller, so it waits here. */
  @Nullable OwnershipException breachInCallback;

  /** The addresses inside pools that this thread has read since its outermost guard opened. */
  final LongHashSet seen = new LongHashSet();

  /** Private nodes whose addresses were written to shared memory, perhaps by coincidence. */
  final List<Node> doubtful = new ArrayList<>();

  /** The address of the word that is being accessed. */
  long word;

  /** Whether the access under way is to memory that other threads can reach. */
  boolean accessIsShared;

  /** That access, if it is atomic. */
  RaceDetector.@Nullable Atomic atomic;

  /** The race detector's record of the thread, while it has a guard open. */
  @Nullable Operation operation;

  /** Whether the thread is inside the scheme's {@code protect}. */
  boolean protecting;

  private int stacksLeft = STACKS;

  private ThreadState() {}

  /** Tells whether anything runs at this thread's steps. */
  boolean isWatched() {
    return atSwitchPoint != null || aroundStep != null;
  }

  void switchPoint(@Nullable Step step, long address, boolean writes) {
    if (atSwitchPoint != null) {
      upcoming = address;
      upcomingWrites = writes;
      atSwitchPoint.accept(step);
    }
  }

  /** Returns the operation, unless the thread is running a scheme's {@code protect}. */
  @Nullable Operation operationOutsideScheme() {
    return protecting ? null : operation;
  }

  /**
   * Returns the operation, unless the thread is running a pool's callback or teardown. The
   * reclaimer orders those after all other accesses to their nodes.
   */
  @Nullable Operation judgedOperation() {
    return freeing.isEmpty() && tearingDown.isEmpty() ? operation : null;
  }

  /** Tells whether the thread may take one more stack for an ordinary access, and counts it. */
  boolean spendStack() {
    boolean left = stacksLeft > 0;
    stacksLeft -= left ? 1 : 0;
    return left;
  }

  /** Says where each guard that the thread has open was borrowed, or returns "" if none is. */
  public String describeOpenGuards() {
    StringBuilder lines = new StringBuilder();
    guards.forEach(guard -> lines.append(guard.borrowed.describe("borrowed")));
    return lines.toString();
  }

  /** Runs {@link #aroundStep}, unless the step is taken on behalf of a scheme or a pool. */
  void passing(String place) {
    if (aroundStep != null && !protecting && freeing.isEmpty() && tearingDown.isEmpty()) {
      aroundStep.accept(place);
    }
  }

  /** Returns the calling thread's state. */
  public static ThreadState current() {
    ThreadState state = latest;
    if (state == null || state.thread != Thread.currentThread()) {
      state = CURRENT.get();
      latest = state;
    }
    return state;
  }

  /** Makes a pooled thread look new, whatever its last task left behind, and returns its state. */
  public static ThreadState reset() {
    Operation unfinished = current().operation;
    if (unfinished != null) {
      current().operation = null;
      unfinished.abandon();
    }
    ThreadState state = new ThreadState();
    CURRENT.set(state);
    latest = state;
    return state;
  }
}
