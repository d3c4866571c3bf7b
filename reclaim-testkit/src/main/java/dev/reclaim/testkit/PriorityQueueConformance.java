package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.spi.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.agrona.collections.LongLongConsumer;

/**
 * Tests a {@link LongPriorityQueue} under every scheme. A subclass needs one method, {@link
 * #create}. A queue whose nodes hold several pairs should be created with its smallest nodes, and
 * override {@link #raceDepth} so that races span several.
 */
public abstract class PriorityQueueConformance extends PushPopConformance<LongPriorityQueue> {
  /** For subclasses. */
  protected PriorityQueueConformance() {}

  @Override
  protected final LongPriorityQueue model() {
    return new PriorityQueueModel();
  }

  @Override
  final LongQueue view(LongPriorityQueue structure) {
    return new Priorities(structure);
  }

  /** Priorities often tie, and spread out as a test goes on. */
  @Override
  final long valueToPush(Random random, int serial) {
    return random.nextInt(2 * raceDepth() + serial / 4);
  }

  @EveryScheme
  void keepsEveryValueOfEqualPriorities(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    int count = Effort.of(2_000, 20_000);
    for (int distinct : new int[] {1, 2, 5}) {
      try (Trial<LongPriorityQueue> trial = new Trial<>(subject(scheme))) {
        long[] priorities = random.longs(count, 0, distinct).toArray();
        List<Long> values = new ArrayList<>();
        LongLongConsumer check =
            (priority, value) -> {
              assertEquals(priorities[(int) value], priority, "the priority of " + value);
              trial.model().pop((least, unused) -> assertEquals(least, priority, "least priority"));
              values.add(value);
            };
        for (int value = 0; value < count; value++) {
          trial.structure().push(priorities[value], value);
          trial.model().push(priorities[value], value);
          if (random.nextInt(4) == 0) {
            trial.structure().pop(check);
          }
        }
        for (int left = count - values.size(); left > 0; left--) {
          trial.structure().pop(check);
        }
        values.sort(null);
        assertIterableEquals(LongStream.range(0, count).boxed().toList(), values, "values popped");
        trial.compareContents();
        trial.audit();
      }
    }
  }

  /**
   * Pairs each priority with its complement. Pairs that tie are then alike, so a result does not
   * depend on which of them came first.
   */
  private record Priorities(LongPriorityQueue queue) implements LongQueue {
    @Override
    public void push(long priority) {
      queue.push(priority, ~priority);
    }

    @Override
    public boolean pop(LongConsumer sink) {
      return queue.pop(checking(sink));
    }

    @Override
    public boolean peek(LongConsumer sink) {
      return queue.peek(checking(sink));
    }

    @Override
    public void close() {
      queue.close();
    }

    private static LongLongConsumer checking(LongConsumer sink) {
      return (priority, value) -> {
        assertEquals(~priority, value, "the value that was pushed with this priority");
        sink.accept(priority);
      };
    }
  }
}
