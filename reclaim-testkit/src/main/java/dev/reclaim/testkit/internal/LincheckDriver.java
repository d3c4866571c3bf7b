package dev.reclaim.testkit.internal;

import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jspecify.annotations.Nullable;

/**
 * What Lincheck takes for the structure under test. The real one arrives as the argument of the
 * first operation, and each call as the argument of another, so one class serves them all. Lincheck
 * always watches the operations themselves, and is told to skip the private methods.
 *
 * @param <S> the structure's interface
 */
public final class LincheckDriver<S extends AutoCloseable> {
  /** How the executions of one race begin, and whether calls overlapped in any of them. */
  public record Start<S extends AutoCloseable>(
      Subject<S> subject, List<Call<S>> setup, Arena arena, AtomicBoolean overlapped) {
    @Override
    public String toString() {
      return subject + ", " + setup;
    }
  }

  private static volatile Object samples = "";

  /**
   * Lincheck instruments the classes of objects that it can reach from here or sees being created.
   * It does not watch {@link #start}, so it has to be shown one object of each class.
   */
  @SuppressWarnings("unused")
  private final Object reachable = samples;

  private @Nullable Start<S> start;
  private @Nullable Trial<S> trial;
  private int callsUnderWay;

  /** Called by Lincheck, for each execution. */
  public LincheckDriver() {}

  /** Runs a check whose executions use the classes of these objects and of all that they reach. */
  public static synchronized void withSamples(List<Object> objects, Runnable check) {
    samples = objects.toArray();
    try {
      check.run();
    } finally {
      samples = "";
    }
  }

  /** Creates the structure and makes the calls of the setup. */
  public void start(Start<S> how) {
    unwatchedStart(how);
  }

  private void unwatchedStart(Start<S> how) {
    how.arena.rewind();
    ThreadState.reset().arena = how.arena;
    start = how;
    trial = new Trial<>(how.subject);
    trial.compare(how.setup);
  }

  /** Makes one of the racing calls. */
  public Object call(Call<S> call) {
    Object result = call.on(beginCall());
    endCall();
    return result;
  }

  private S beginCall() {
    if (callsUnderWay++ > 0) {
      Objects.requireNonNull(start).overlapped.set(true);
    }
    return joinedTrial().structure();
  }

  private void endCall() {
    callsUnderWay--;
  }

  /** Returns what the structure holds in the end. */
  public Object contents() {
    return unwatchedContents();
  }

  private Object unwatchedContents() {
    return joinedTrial().contents();
  }

  /** Accounts for every node, and closes the reclaimer. */
  @Validate
  public void audit() {
    unwatchedAudit();
  }

  private void unwatchedAudit() {
    try (Trial<S> ending = joinedTrial()) {
      ending.audit();
    }
  }

  /** Lincheck reuses its threads, even after it has cut an execution short. */
  private Trial<S> joinedTrial() {
    ThreadState.reset().arena = Objects.requireNonNull(start).arena;
    return Objects.requireNonNull(trial);
  }

  /**
   * The same operations on the model.
   *
   * @param <S> the model's interface
   */
  public static final class Specification<S extends AutoCloseable> {
    private @Nullable Subject<S> subject;
    private @Nullable S model;

    /** Called by Lincheck. */
    public Specification() {}

    /** Creates the model and makes the calls of the setup. */
    public void start(Start<S> how) {
      subject = how.subject;
      model = subject.models().get();
      how.setup.forEach(this::call);
    }

    /** Makes one of the racing calls. */
    public Object call(Call<S> call) {
      return call.on(Objects.requireNonNull(model));
    }

    /** Returns what the model holds in the end. */
    public Object contents() {
      return Objects.requireNonNull(subject).contents().apply(Objects.requireNonNull(model));
    }
  }
}
