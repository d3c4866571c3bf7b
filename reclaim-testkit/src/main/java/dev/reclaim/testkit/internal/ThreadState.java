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

  /** Spares most look-ups. A benign race: a thread stores and accepts only its own state. */
  private static @Nullable ThreadState latest;

  private final Thread thread = Thread.currentThread();

  /** Runs at each switch point, with the name of the step if it has one. */
  public @Nullable Consumer<@Nullable Step> atSwitchPoint;

  /** At a switch point, the address of the shared access that follows, or 0 if none does. */
  public long upcoming;

  /** Whether the {@link #upcoming} access writes. */
  public boolean upcomingWrites;

  /** Whether to record where each slot is filled, which is too slow to do always. */
  public boolean tracesSlots = Boolean.getBoolean("reclaim.trace");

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

  /** Whether the read under way is of a word that other threads can write. */
  boolean readingShared;

  /** Whether the thread is inside the scheme's {@code protect}. */
  boolean protecting;

  private ThreadState() {}

  /** Runs {@link #aroundStep}, unless the step is taken on behalf of a scheme or a pool. */
  void passing(String place) {
    if (aroundStep != null && !protecting && freeing.isEmpty() && tearingDown.isEmpty()) {
      aroundStep.accept(place);
    }
  }

  /** Says where each guard that this thread has open was borrowed; empty if there is none. */
  public String describeOpenGuards() {
    StringBuilder text = new StringBuilder();
    guards.forEach(guard -> text.append(guard.borrowed.describe("borrowed")));
    return text.toString();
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
    ThreadState state = new ThreadState();
    CURRENT.set(state);
    latest = state;
    return state;
  }
}
