package dev.reclaim.structures.queue.priority;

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
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The kit's suite at the smallest sizes, where every other push replaces a chunk. */
class ChunkPriorityQueueTest extends PriorityQueueConformance {
  @Override
  protected LongPriorityQueue create(Reclaimer reclaimer, long capacity) {
    return new ChunkBasedQueue(
        reclaimer, capacity, PairChunkShape.SMALLEST, keys -> new BPlusTreeMap(reclaimer, keys, 8));
  }

  @Override
  protected boolean survivesErrors() {
    return true;
  }

  @Override
  protected int raceDepth() {
    return 8;
  }

  /** The pop finds the chunk open. By its fetch-and-add, a pair is buffered or the chunk frozen. */
  @EveryScheme
  @Tag(CHECKED)
  void voidsATicketDrawnAfterAPush(Scheme scheme) {
    for (List<Call<LongPriorityQueue>> others :
        List.of(List.of(push(5)), List.of(push(25), pop()), List.of(push(25), push(5)))) {
      Progress.pauseAtEachStep(
          subject(scheme), new Race<>(pushes(10, 20), List.of(List.of(pop()), others)));
    }
  }

  /** With nothing in the index, the push walks over ranges that the pops are dropping. */
  @EveryScheme
  @Tag(CHECKED)
  void walksAListThatIsBeingEmptied(Scheme scheme) {
    Progress.pauseAtEachStep(
        subject(scheme, PairChunkShape.SMALLEST, Set.of("putIfAbsent")),
        new Race<>(
            pushes(0, 1, 2, 3, 4, 5, 6, 7),
            List.of(List.of(push(9)), Collections.nCopies(9, pop()))));
  }

  /** The push splits the first chunk, and may index the upper half after it has been dropped. */
  @EveryScheme
  @Tag(CHECKED)
  void reclaimsARangeThatIsIndexedLate(Scheme scheme) {
    Subject<LongPriorityQueue> subject = subject(scheme, PairChunkShape.SMALLEST, Set.of());
    boolean paused = true;
    for (int step = 1; paused; step++) {
      try (Trial<LongPriorityQueue> trial = new Trial<>(subject);
          Stepper pusher = new Stepper("pusher", () -> push(12).on(trial.structure()))) {
        long whenEmpty = nodesInUse(trial);
        trial.compare(pushes(10, 20, 30, 40, 15));
        paused = pusher.advance(step);
        contents(trial.structure());
        pusher.finish();
        contents(trial.structure());
        assertEquals(whenEmpty, nodesInUse(trial), "nodes, after a pause at step " + step);
      }
    }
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
    Subject<LongPriorityQueue> subject = subject(scheme, new PairChunkShape(3, 2, 2), Set.of());
    List<Call<LongPriorityQueue>> crowded = pushes(10, 30, 50, 20, 40);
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
    Set<String> refused = new HashSet<>(Set.of("remove"));
    try (Trial<LongPriorityQueue> trial =
        new Trial<>(subject(scheme, PairChunkShape.SMALLEST, refused))) {
      long whenEmpty = nodesInUse(trial);
      trial.compare(LongStream.range(0, 20).mapToObj(this::push).toList());
      trial.compareContents();
      assertTrue(nodesInUse(trial) > whenEmpty, "the index kept no range");
      refused.clear();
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

  private List<Call<LongPriorityQueue>> pushes(long... priorities) {
    return LongStream.of(priorities).mapToObj(this::push).toList();
  }

  /** Returns a queue whose index fits in one node, and has no room for the methods named. */
  private Subject<LongPriorityQueue> subject(
      Scheme scheme, PairChunkShape shape, Set<String> refused) {
    return new Subject<>(
        scheme.name(),
        () -> newReclaimer(scheme),
        reclaimer ->
            new ChunkBasedQueue(
                reclaimer,
                AMPLE_CAPACITY,
                shape,
                keys -> refusing(refused, new BPlusTreeMap(reclaimer, keys))),
        this::model,
        this::contents,
        this::checkAtRest);
  }

  private static OrderedLongMap refusing(Set<String> refused, OrderedLongMap map) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (refused.contains(method.getName())) {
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
