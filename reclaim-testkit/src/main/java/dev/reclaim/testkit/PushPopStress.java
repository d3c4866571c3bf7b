package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongQueue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Many threads push distinct values and pop them, and each value must come out exactly once. */
final class PushPopStress {
  private static final int THREADS = 64;

  private final List<Long> pushed = new ArrayList<>();
  private final List<Long> popped = new ArrayList<>();

  private PushPopStress() {}

  static <S extends AutoCloseable> void run(
      Subject<S> subject, Function<S, LongQueue> view, int callsPerThread) {
    List<PushPopStress> threads = Stream.generate(PushPopStress::new).limit(THREADS).toList();
    try (Trial<S> trial = new Trial<>(subject)) {
      LongQueue queue = view.apply(trial.structure());
      Crowd.run(THREADS, number -> threads.get(number).work(queue, number, callsPerThread));
      subject.checkAtRest().accept(trial.structure());
      List<Long> left = drain(queue);
      List<Long> out = new ArrayList<>(left);
      threads.forEach(thread -> out.addAll(thread.popped));
      assertIterableEquals(
          threads.stream().flatMap(thread -> thread.pushed.stream()).sorted().toList(),
          out.stream().sorted().toList(),
          "the values pushed, against those that came out");
      for (PushPopStress thread : threads) {
        thread.assertOrderOf(left, view.apply(trial.model()));
      }
      trial.audit();
    }
  }

  /** Pops every value, and returns them in that order. */
  static List<Long> drain(LongQueue queue) {
    List<Long> values = new ArrayList<>();
    while (queue.pop(values::add)) {
      assertTrue(values.size() <= StructureConformance.AMPLE_CAPACITY, "it never becomes empty");
    }
    return values;
  }

  /** No thread pops more than it has pushed, so none may find the structure empty. */
  private void work(LongQueue queue, int number, int calls) {
    Random random = Effort.random("thread " + number);
    for (int i = 0; i < calls; i++) {
      int choice = random.nextInt(10);
      if (choice < 4 || pushed.size() == popped.size()) {
        long value = (long) random.nextInt() << Integer.SIZE | ((long) i * THREADS + number);
        queue.push(value);
        pushed.add(value);
      } else {
        assertTrue(
            choice < 9 ? queue.pop(popped::add) : queue.peek(unused -> {}),
            "it seemed empty, though more values had been pushed than popped");
      }
    }
  }

  /** This thread's values that were left must have come out as they would from the model. */
  private void assertOrderOf(List<Long> left, LongQueue emptyModel) {
    Set<Long> own = new HashSet<>(pushed);
    own.retainAll(new HashSet<>(left));
    pushed.stream().filter(own::contains).forEach(emptyModel::push);
    assertEquals(drain(emptyModel), left.stream().filter(own::contains).toList(), "order");
  }
}
