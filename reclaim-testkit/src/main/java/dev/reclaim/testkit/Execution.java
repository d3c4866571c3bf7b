package dev.reclaim.testkit;

import dev.reclaim.testkit.internal.Site;
import dev.reclaim.testkit.internal.ThreadState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of a race, in which a scheduler says which thread runs next and where it pauses. The run
 * records those decisions as {@link Turn}s, so that a failure can be shrunk and replayed whichever
 * scheduler found it.
 *
 * <p>The reclaimer is flushed after each turn, so a node that nobody protects is really freed.
 */
final class Execution<S extends AutoCloseable> {
  /**
   * A switch point that a thread has reached.
   *
   * @param at the turn that would pause the thread here
   * @param address the shared word that the thread is about to access, or 0 before any other step
   * @param writes whether that access is a write or a CAS
   */
  record Point(Turn at, long address, boolean writes) {}

  private final Subject<S> subject;
  private final Race<S> race;
  private final boolean traced;
  private final List<Runner> runners = new ArrayList<>();
  private final List<Turn> turns = new ArrayList<>();
  private final StringBuilder story = new StringBuilder();
  private Runnable flush = () -> {};

  /** Prepares a run. A traced one is slower, and records where slots are filled and turns end. */
  Execution(Subject<S> subject, Race<S> race, boolean traced) {
    this.subject = subject;
    this.race = race;
    this.traced = traced;
  }

  /**
   * Runs the race under a scheduler, which need not finish the threads.
   *
   * @param origin how the report names the scheduler
   * @throws AssertionError with a shrunk race and schedule, if the run goes wrong
   */
  static <S extends AutoCloseable> void check(
      Subject<S> subject, Race<S> race, String origin, Consumer<Execution<?>> scheduler) {
    Execution<S> execution = new Execution<>(subject, race, false);
    Optional<Throwable> failure = execution.attempt(scheduler);
    if (failure.isPresent()) {
      throw new Shrinker<>(subject, execution, failure.get()).report(origin);
    }
  }

  /** Runs the race once, and returns what went wrong. */
  Optional<Throwable> attempt(Consumer<Execution<?>> scheduler) {
    try (Trial<S> trial = new Trial<>(subject)) {
      alone(() -> trial.compare(race.setup()));
      History<S> history = new History<>(subject, race.setup());
      flush = trial.reclaimer()::flush;
      for (int thread = 0; thread < threads(); thread++) {
        runners.add(new Runner(thread, history, trial.structure()));
      }
      try {
        scheduler.accept(this);
        runners.forEach(runner -> finish(runner.thread));
      } finally {
        runners.forEach(runner -> runner.stepper.close());
      }
      alone(() -> history.assertLinearizable(trial.contents()));
      alone(trial::audit);
      return Optional.empty();
    } catch (RuntimeException | AssertionError e) {
      return Optional.of(e);
    }
  }

  /** A failed run is replayed with tracing, which then supplies the stacks that this leaves out. */
  private void alone(Runnable work) {
    if (traced) {
      work.run();
    } else {
      Trial.backstage(work);
    }
  }

  int threads() {
    return race.threads().size();
  }

  Race<S> race() {
    return race;
  }

  /** Returns the turns so far. One that failed counts as a turn to the thread's end. */
  List<Turn> turns() {
    return List.copyOf(turns);
  }

  /** Returns the turns so far in words, each on a new line. */
  String story() {
    return story.toString();
  }

  /**
   * Runs a thread until it reaches a switch point that the predicate accepts; returns false if the
   * thread ends first. The predicate runs on that thread, and sees each point once.
   */
  boolean advance(int thread, Predicate<Point> pausesAt) {
    Runner runner = runners.get(thread);
    if (runner.ended) {
      return false;
    }
    runner.pause = null;
    runner.ended = true;
    try {
      runner.ended = !runner.stepper.advanceUntil(() -> runner.arrive(pausesAt));
    } finally {
      record(runner);
    }
    flush.run();
    return !runner.ended;
  }

  /** Runs a thread to the n-th switch point from where it stands. */
  boolean advance(int thread, int switchPoints) {
    int[] left = {switchPoints};
    return advance(thread, point -> --left[0] == 0);
  }

  void finish(int thread) {
    advance(thread, point -> false);
  }

  void follow(List<Turn> schedule) {
    for (Turn turn : schedule) {
      advance(turn.thread(), point -> turn.isReachedAt(point.at.call(), point.at.step()));
    }
  }

  private void record(Runner runner) {
    Turn pause = runner.pause;
    turns.add(pause == null ? Turn.toEnd(runner.thread) : pause);
    story.append("\n  ").append(turns.size()).append(". thread ").append(runner.thread);
    if (pause != null) {
      story.append(" pauses at step ").append(pause.step()).append(" of ");
      story.append(runner.currentCall()).append(runner.pausedIn);
    } else if (runner.call < runner.calls.size()) {
      story.append(" fails in ").append(runner.currentCall());
    } else {
      story.append(" runs to its end");
    }
  }

  /** A thread of the race. Its stepper orders the accesses to these fields. */
  private final class Runner {
    private final int thread;
    private final List<Call<S>> calls;
    private final Stepper stepper;
    private int call;
    private int step;
    private @Nullable Turn pause;
    private String pausedIn = "";
    private boolean ended;

    Runner(int thread, History<S> history, S structure) {
      this.thread = thread;
      this.calls = race.threads().get(thread);
      this.stepper = new Stepper("thread " + thread, () -> makeCalls(history, structure));
    }

    private void makeCalls(History<S> history, S structure) {
      ThreadState.current().tracesSlots |= traced;
      for (; call < calls.size(); call++) {
        step = 0;
        history.record(thread, calls.get(call), structure);
      }
      Trial.assertThisThreadLeftNoGuardOpen();
    }

    private boolean arrive(Predicate<Point> pausesAt) {
      ThreadState state = ThreadState.current();
      Turn here = new Turn(thread, call, ++step);
      if (!pausesAt.test(new Point(here, state.upcoming, state.upcomingWrites))) {
        return false;
      }
      pause = here;
      if (traced) {
        pausedIn =
            Site.ownFrames(new Throwable().getStackTrace())
                .findFirst()
                .map(frame -> ", at " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("");
      }
      return true;
    }

    private Call<S> currentCall() {
      return calls.get(call);
    }
  }
}
