package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.NodePool;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.testkit.internal.CheckedMonitor;
import dev.reclaim.testkit.internal.ThreadState;
import java.util.List;
import java.util.function.Consumer;

/**
 * Makes allocations fail, in checked mode. A call that meets a failure must either throw {@link
 * PoolExhaustedException} and leave the contents as they were, or do its work without the node.
 * Either way nothing may leak, and the structure must go on working.
 */
final class Exhaustion {
  private Exhaustion() {}

  /**
   * Fails each allocation of each of the calls in turn, on a structure that has seen the setup and
   * the calls before it.
   *
   * @return the number of allocations
   */
  static <S extends AutoCloseable> int failEachAllocation(
      Subject<S> subject, List<Call<S>> setup, List<Call<S>> calls) {
    CheckedMonitor.get();
    int allocations = 0;
    for (int index = 0; index < calls.size(); index++) {
      for (int nth = 1; run(subject, setup, calls, index, nth, Sequel.LOOK); nth++) {
        run(subject, setup, calls, index, nth, Sequel.RETRY);
        run(subject, setup, calls, index, nth, Sequel.CLOSE);
        allocations++;
      }
    }
    return allocations;
  }

  /** Returns false if the call makes fewer than {@code nth} allocations. */
  private static <S extends AutoCloseable> boolean run(
      Subject<S> subject,
      List<Call<S>> setup,
      List<Call<S>> calls,
      int index,
      int nth,
      Sequel sequel) {
    Call<S> call = calls.get(index);
    try (Trial<S> trial = new Trial<>(subject)) {
      trial.prepare(setup);
      trial.compare(calls.subList(0, index));
      // Either this one allocation fails, or the later ones of the call fail too.
      AllocationFault fault =
          new AllocationFault(nth, sequel == Sequel.LOOK ? nth : Integer.MAX_VALUE);
      boolean threw = throwsUnder(fault, call, trial);
      if (fault.allocations < nth) {
        return false;
      }
      if (sequel == Sequel.RETRY) {
        trial.compare(calls.subList(threw ? index : index + 1, calls.size()));
      }
      if (sequel != Sequel.CLOSE) {
        trial.compareContents();
      }
      trial.audit();
      return true;
    } catch (RuntimeException | AssertionError e) {
      String when = ", with allocation " + nth + " of " + call + " failing (" + sequel + ")";
      String context = "\n  setup: " + setup + "\n  earlier calls: " + calls.subList(0, index);
      throw Report.of(e, "Under " + subject + when + context);
    }
  }

  private static <S extends AutoCloseable> boolean throwsUnder(
      AllocationFault fault, Call<S> call, Trial<S> trial) {
    ThreadState thread = ThreadState.current();
    thread.beforeAllocation = fault;
    try {
      Object result = call.on(trial.structure());
      assertEquals(call.on(trial.model()), result, call::name);
      return false;
    } catch (PoolExhaustedException expected) {
      return true;
    } finally {
      thread.beforeAllocation = null;
    }
  }

  /** Fails the allocations whose numbers lie in a range. */
  private static final class AllocationFault implements Consumer<NodePool> {
    private final int first;
    private final int last;
    private int allocations;

    AllocationFault(int first, int last) {
      this.first = first;
      this.last = last;
    }

    @Override
    public void accept(NodePool pool) {
      if (++allocations >= first && allocations <= last) {
        throw new PoolExhaustedException("The test kit exhausted pool '" + pool.name() + "'");
      }
    }
  }
}
