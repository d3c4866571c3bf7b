package dev.reclaim.testkit;

import static dev.reclaim.testkit.MapConformance.EXTREMES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.MapConformance.Abort;
import dev.reclaim.testkit.internal.CheckedMonitor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;

/**
 * The tests that stacks, queues and priority queues share. They differ only in their models.
 *
 * @param <S> the interface that the structure and its model share
 */
abstract class PushPopConformance<S extends AutoCloseable> extends StructureConformance<S> {
  /** Returns the structure or the model as a container of single values. */
  abstract LongQueue view(S structure);

  /** Returns the value for a push. Each push of a test has its own {@code serial}. */
  long valueToPush(Random random, int serial) {
    return serial;
  }

  /** Returns the most values that a race starts with. Raise it if a node holds several. */
  protected int raceDepth() {
    return 3;
  }

  @Override
  protected final Object contents(S structure) {
    return PushPopStress.drain(view(structure));
  }

  @Override
  protected final boolean handsOver(Call<S> call) {
    return call.name().equals(pop().name());
  }

  /** The structure grows and shrinks in turn. */
  @Override
  protected List<Call<S>> randomCalls(Random random, int count) {
    int phase = Math.max(16, count / 4);
    List<Call<S>> calls = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      calls.add(randomCall(random, i / phase % 2 == 0 ? 7 : 2, i));
    }
    return calls;
  }

  @Override
  protected Race<S> randomRace(Random random, int threads, int callsPerThread) {
    List<Call<S>> setup = prefill(random);
    int pushesInTen = 3 + random.nextInt(4);
    int serial = setup.size();
    List<List<Call<S>>> calls = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      calls.add(new ArrayList<>());
      for (int i = 0; i < callsPerThread; i++) {
        calls.get(thread).add(randomCall(random, pushesInTen, serial++));
      }
    }
    return new Race<>(setup, calls);
  }

  /**
   * Each kind of call is paused while the structure is emptied, while it is emptied and filled
   * again with the same nodes, while it grows, and while it changes at random.
   */
  @Override
  protected Race<S> stallRace(Random random, int round) {
    List<Call<S>> setup = prefill(random);
    int serial = setup.size();
    Call<S> stalled = List.of(push(valueToPush(random, serial++)), pop(), peek()).get(round % 3);
    int pattern = round / 3 % 4;
    List<Call<S>> others = new ArrayList<>();
    if (pattern < 2) {
      others.addAll(Collections.nCopies(setup.size() + 1, pop()));
    }
    for (int i = pattern == 0 ? 0 : 1 + random.nextInt(raceDepth() + 2); i > 0; i--) {
      others.add(randomCall(random, pattern == 3 ? 5 : 10, serial++));
    }
    others.add(peek());
    return new Race<>(setup, List.of(List.of(stalled), others));
  }

  @Override
  protected List<Call<S>> callsWithCallbacks(Random random, Runnable callback) {
    return List.of(
        new Call<>("peek()", structure -> view(structure).peek(value -> callback.run())),
        new Call<>("pop()", structure -> view(structure).pop(value -> callback.run())));
  }

  private List<Call<S>> prefill(Random random) {
    List<Call<S>> calls = new ArrayList<>();
    int depth = random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(raceDepth());
    int pops = random.nextInt(2);
    for (int serial = 0; serial < depth + pops; serial++) {
      calls.add(push(valueToPush(random, serial)));
    }
    calls.addAll(Collections.nCopies(pops, pop()));
    return calls;
  }

  private Call<S> randomCall(Random random, int pushesInTen, int serial) {
    if (random.nextInt(10) < pushesInTen) {
      return push(valueToPush(random, serial));
    }
    return random.nextInt(4) == 0 ? peek() : pop();
  }

  /** Returns a call that pushes the value, which in a priority queue is also its priority. */
  protected final Call<S> push(long value) {
    return new Call<>(
        "push(" + value + ")",
        structure -> {
          view(structure).push(value);
          return "done";
        });
  }

  /** Returns a call of {@code pop}. */
  protected final Call<S> pop() {
    return new Call<>("pop()", structure -> delivered(view(structure)::pop));
  }

  /** Returns a call of {@code peek}. */
  protected final Call<S> peek() {
    return new Call<>("peek()", structure -> delivered(view(structure)::peek));
  }

  private static List<Long> delivered(Predicate<LongConsumer> operation) {
    List<Long> values = new ArrayList<>();
    boolean found = operation.test(values::add);
    assertEquals(found ? 1 : 0, values.size(), "calls of the sink");
    return values;
  }

  @EveryScheme
  void takesExtremeValues(Scheme scheme) {
    try (Trial<S> trial = new Trial<>(subject(scheme))) {
      for (long value : EXTREMES) {
        trial.compare(List.of(pop(), peek(), push(value), peek(), pop()));
      }
      for (int round = 0; round < 40; round++) {
        trial.compare(LongStream.of(EXTREMES).mapToObj(this::push).toList());
        trial.compare(List.of(peek(), pop()));
      }
      trial.compareContents();
      trial.audit();
    }
  }

  @EveryScheme
  void accountsForEverythingUnderStress(Scheme scheme) {
    PushPopStress.run(subject(scheme), this::view, Effort.of(400, 10_000));
  }

  @EveryScheme
  @Tag(CHECKED)
  void keepsOwnershipRulesUnderStress(Scheme scheme) {
    CheckedMonitor.get();
    PushPopStress.run(subject(scheme), this::view, Effort.of(30, 2_000));
  }

  @EveryScheme
  void runsCallbacksAfterTheOperation(Scheme scheme) {
    try (Trial<S> trial = new Trial<>(subject(scheme))) {
      LongQueue queue = view(trial.structure());
      LongConsumer abort = value -> MapConformance.abort(trial);
      trial.compare(LongStream.range(0, 10).mapToObj(this::push).toList());
      assertThrows(Abort.class, () -> queue.peek(abort));
      assertThrows(Abort.class, () -> queue.pop(abort));
      pop().on(trial.model());
      for (LongQueue each : List.of(queue, view(trial.model()))) {
        assertTrue(each.pop(value -> each.push(value + 100)));
      }
      trial.compareContents();
      assertFalse(queue.pop(abort));
      assertFalse(queue.peek(abort));
      trial.audit();
    }
  }

  @EveryScheme
  void canBeEmptiedWhenFull(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    List<LongUnaryOperator> orders = List.of(i -> i, i -> -i, i -> random.nextLong(), i -> 0);
    for (int capacity : new int[] {1, 7, 1_000}) {
      try (Trial<S> trial = new Trial<>(subject(scheme, capacity))) {
        for (LongUnaryOperator order : orders) {
          long fitted = fill(trial, order);
          assertTrue(fitted >= capacity, fitted + " values fit, not " + capacity);
          trial.compareContents();
        }
        trial.audit();
      }
    }
  }

  /** Pushes until the structure refuses a value, and returns how many fitted. */
  private long fill(Trial<S> trial, LongUnaryOperator values) {
    for (long i = 0; i < AMPLE_CAPACITY; i++) {
      long value = values.applyAsLong(i);
      try {
        view(trial.structure()).push(value);
      } catch (PoolExhaustedException full) {
        return i;
      }
      view(trial.model()).push(value);
    }
    throw new AssertionError("The structure ignores its capacity");
  }
}
