package dev.reclaim.structures.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.PriorityQueueConformance;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The kit's suite at the smallest sizes, where every other push replaces a chunk. */
class ChunkPriorityQueueTest extends PriorityQueueConformance {
  @Override
  protected LongPriorityQueue create(Reclaimer reclaimer, long capacity) {
    return new ChunkPriorityQueue(
        reclaimer, capacity, ChunkShape.SMALLEST, keys -> new BPlusTreeMap(reclaimer, keys, 8));
  }

  @Override
  protected int raceDepth() {
    return 8;
  }

  /** The paused pop's ticket would be for 30, but by then 20 is waiting in the buffer. */
  @EveryScheme
  @Tag(CHECKED)
  void voidsATicketDrawnAfterAPush(Scheme scheme) {
    List<Call<LongPriorityQueue>> sorted = List.of(push(10), push(20), push(30), pop());
    List<Call<LongPriorityQueue>> others = List.of(push(25), pop());
    Progress.pauseAtEachStep(subject(scheme), new Race<>(sorted, List.of(List.of(pop()), others)));
  }

  /** One push only follows the index, and the other splits its chunk and adds to the index. */
  @EveryScheme
  @Tag(CHECKED)
  void survivesIndexEntriesThatOutliveTheirChunks(Scheme scheme) {
    for (int count : new int[] {5, 7}) {
      List<Call<LongPriorityQueue>> setup =
          LongStream.range(0, count).mapToObj(this::push).toList();
      List<Call<LongPriorityQueue>> drain = Collections.nCopies(count + 1, pop());
      Progress.pauseAtEachStep(
          subject(scheme), new Race<>(setup, List.of(List.of(push(count - 2)), drain)));
    }
  }

  /** The smallest buffer never holds a crowd, so these races take a larger one. */
  @EveryScheme
  @Tag(CHECKED)
  void splitsAChunkInAPop(Scheme scheme) {
    Subject<LongPriorityQueue> subject =
        withQueues(
            subject(scheme),
            reclaimer ->
                new ChunkPriorityQueue(
                    reclaimer,
                    AMPLE_CAPACITY,
                    new ChunkShape(3, 2, 2),
                    keys -> new BPlusTreeMap(reclaimer, keys, 8)));
    List<Call<LongPriorityQueue>> crowded =
        LongStream.of(10, 30, 50, 20, 40).mapToObj(this::push).toList();
    List<Call<LongPriorityQueue>> others = List.of(peek(), push(5), pop(), pop(), pop(), push(45));
    Progress.pauseAtEachStep(subject, new Race<>(crowded, List.of(List.of(pop()), others)));
    Random random = Effort.random(scheme.name());
    for (int round = 0; round < Effort.of(20, 2_000); round++) {
      Progress.pauseAtRandom(subject, randomRace(random, 3, 3), random.nextLong());
    }
  }

  /** Later priorities are all greater, so no search comes across the entries that were left. */
  @EveryScheme
  @Tag(CHECKED)
  void reclaimsRangesThatAFullIndexCouldNotRemove(Scheme scheme) {
    AtomicBoolean full = new AtomicBoolean(true);
    Subject<LongPriorityQueue> subject =
        withQueues(
            subject(scheme),
            reclaimer ->
                new ChunkPriorityQueue(
                    reclaimer,
                    AMPLE_CAPACITY,
                    ChunkShape.SMALLEST,
                    keys -> refusingRemovals(new BPlusTreeMap(reclaimer, keys), full)));
    try (Trial<LongPriorityQueue> trial = new Trial<>(subject)) {
      long whenEmpty = nodesInUse(trial);
      trial.compare(LongStream.range(0, 20).mapToObj(this::push).toList());
      trial.compareContents();
      assertTrue(nodesInUse(trial) > whenEmpty, "the index kept no range");
      full.set(false);
      LongStream.range(20, 40).forEach(next -> trial.compare(List.of(push(next), pop())));
      assertEquals(whenEmpty, nodesInUse(trial));
      trial.audit();
    }
  }

  /** A walk along the list would take several steps for each of its hundreds of chunks. */
  @Test
  @Tag(CHECKED)
  void pushesInFewStepsWhateverOrderBuiltTheList() {
    int count = 1_000;
    for (LongUnaryOperator order : List.<LongUnaryOperator>of(i -> i, i -> count - i, i -> i % 3)) {
      try (Trial<LongPriorityQueue> trial = new Trial<>(subject(schemes().get(0)))) {
        trial.compare(LongStream.range(0, count).map(order).mapToObj(this::push).toList());
        trial.compare(List.of(push(count + 1)));
        for (long priority = count; priority >= 0; priority -= count / 10) {
          Call<LongPriorityQueue> push = push(priority);
          try (Stepper pusher = new Stepper("pusher", () -> trial.compare(List.of(push)))) {
            assertFalse(pusher.advance(600), push + " took 600 steps or more");
          }
        }
        assertTrue(trial.reclaimer().stats().allocated() > count / 2, "too few chunks to tell");
        trial.compareContents();
        trial.audit();
      }
    }
  }

  private static Subject<LongPriorityQueue> withQueues(
      Subject<LongPriorityQueue> usual, Function<Reclaimer, LongPriorityQueue> queues) {
    return new Subject<>(
        usual.name(),
        usual.reclaimers(),
        queues,
        usual.models(),
        usual.contents(),
        usual.checkAtRest());
  }

  private static OrderedLongMap refusingRemovals(OrderedLongMap map, AtomicBoolean full) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (full.get() && method.getName().equals("remove")) {
            throw new PoolExhaustedException("The test's index is full");
          }
          return method.invoke(map, arguments);
        };
    Class<?>[] types = {OrderedLongMap.class};
    return (OrderedLongMap) Proxy.newProxyInstance(types[0].getClassLoader(), types, handler);
  }

  private static long nodesInUse(Trial<?> trial) {
    trial.reclaimer().flush();
    return trial.reclaimer().stats().inUse();
  }
}
