package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.testkit.internal.ThreadState;
import java.util.List;

/**
 * One run of a subject: a fresh structure on a reclaimer of its own, with a model beside it.
 *
 * @param <S> the structure's interface
 */
public final class Trial<S extends AutoCloseable> implements AutoCloseable {
  private static final String WHERE_TO_LOOK =
      "; the tests that control the schedule, in checked mode, say where they were borrowed";

  private final Subject<S> subject;
  private final Reclaimer reclaimer;
  private final S structure;
  private final S model;

  /** Creates the reclaimer, the structure and the model. */
  public Trial(Subject<S> subject) {
    this.subject = subject;
    this.model = subject.models().get();
    this.reclaimer = subject.reclaimers().get();
    try {
      this.structure = subject.structures().apply(reclaimer);
    } catch (RuntimeException e) {
      reclaimer.close();
      throw e;
    }
  }

  /** Returns the reclaimer. */
  public Reclaimer reclaimer() {
    return reclaimer;
  }

  /** Returns the structure. */
  public S structure() {
    return structure;
  }

  /** Returns the model, which has seen the calls given to {@link #compare} and no others. */
  public S model() {
    return model;
  }

  /** Makes each call on the structure and on the model, and fails if their results differ. */
  public void compare(List<Call<S>> calls) {
    for (Call<S> call : calls) {
      assertEquals(call.on(model), call.on(structure), call::name);
    }
  }

  /** Like {@link #compare}, but quicker, for calls that only lead up to the ones under test. */
  void prepare(List<Call<S>> calls) {
    backstage(() -> compare(calls));
  }

  /** Does work {@linkplain ThreadState#backstage backstage}. */
  static void backstage(Runnable work) {
    ThreadState thread = ThreadState.current();
    thread.backstage = !thread.tracesSlots;
    try {
      work.run();
    } finally {
      thread.backstage = false;
    }
  }

  /** Checks the structure's invariants and returns its contents, which may empty it. */
  public Object contents() {
    subject.checkAtRest().accept(structure);
    return subject.contents().apply(structure);
  }

  /** Fails unless the structure holds what the model holds. This may empty both. */
  public void compareContents() {
    assertEquals(subject.contents().apply(model), contents(), "contents");
  }

  /**
   * Closes the structure, and fails unless every node is accounted for: a flush leaves nothing
   * pending, and closing frees all the rest and releases the memory. No thread may be using it.
   */
  public void audit() {
    assertNothingIsHeldBack();
    closeStructure();
    reclaimer.flush();
    Stats closed = reclaimer.stats();
    assertEquals(0, closed.abandoned(), "nodes leaked");
    assertEquals(closed.allocated(), closed.freed(), "nodes freed, of those allocated");
    assertEquals(0, closed.bytesMapped(), "bytes still mapped after close");
  }

  /** Like {@link #audit}, but nodes may be left in the pools when their memory is released. */
  void auditAllowingLeaks() {
    assertNothingIsHeldBack();
    try {
      closeStructure();
    } catch (OwnershipException breach) {
      if (breach.kind() != OwnershipException.Kind.LEAK) {
        throw breach;
      }
    }
    assertEquals(0, reclaimer.stats().bytesMapped(), "bytes still mapped after close");
  }

  private void assertNothingIsHeldBack() {
    assertNoGuardIsOpen();
    reclaimer.flush();
    assertEquals(0, reclaimer.stats().pending(), "nodes pending after a flush");
  }

  void assertNoGuardIsOpen() {
    int open = reclaimer.stats().openGuards();
    if (open != 0) {
      assertThisThreadLeftNoGuardOpen();
      throw new AssertionError(open + " guards left open" + WHERE_TO_LOOK);
    }
  }

  /** In checked mode, fails with the place where the guard was borrowed. */
  static void assertThisThreadLeftNoGuardOpen() {
    String borrowed = ThreadState.current().describeOpenGuards();
    if (!borrowed.isEmpty()) {
      throw new AssertionError("There are guards left open after the last call" + borrowed);
    }
  }

  /** Closes the structure alone. */
  public void closeStructure() {
    try {
      structure.close();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new AssertionError("close failed", e);
    }
  }

  /** Closes the reclaimer, and with it whatever a failed run left behind. */
  @Override
  public void close() {
    reclaimer.close();
  }
}
