package dev.reclaim.structures.bst.splitnode;

import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.bst.shared.LateHelper;
import dev.reclaim.structures.bst.shared.TreeRaceSuite;
import dev.reclaim.structures.bst.shared.TreeShape;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Schedules aimed at the split-node tree's relocations and marked nodes. */
class SplitNodeRacesTest extends TreeRaceSuite {
  private static Subject<LongMap> tree(Scheme scheme) {
    return new SplitNodeBstMapTest().smallSubject(scheme);
  }

  @EveryScheme
  void pausedCallFindsAKeyThatMovesAboveIt(Scheme scheme) {
    List<Call<LongMap>> lifts = List.of(remove(20), remove(30), put(25));
    try (Trial<LongMap> trial = new Trial<>(tree(scheme))) {
      trial.compare(RELOCATABLE);
      trial.compare(lifts);
      assertEquals(1, TreeShape.depthOf(trial.structure(), 35), "the depth of 35");
    }
    for (Call<LongMap> call :
        List.of(get(35), put(35, 1), put(33), remove(35), floor(39), scanFor(10L, 35L, 50L, 60L))) {
      assertSurvives(tree(scheme), new Race<>(RELOCATABLE, List.of(List.of(call), lifts)));
    }
  }

  @EveryScheme
  void pausedRelocationHidesNoKeyAndShowsNoStaleValue(Scheme scheme) {
    for (List<Call<LongMap>> others :
        List.of(
            List.of(get(30), get(20), put(30, 1), get(30), remove(30), get(30)),
            List.of(remove(10), remove(20), put(30, 1), get(30)),
            List.of(put(20, 1), get(20), put(25), get(25)),
            List.of(scanFor(10L, 30L, 35L), floor(34)))) {
      assertSurvives(tree(scheme), new Race<>(RELOCATABLE, List.of(List.of(remove(20)), others)));
    }
  }

  @EveryScheme
  void lateHelperLeavesANewerValueAlone(Scheme scheme) {
    List<Call<LongMap>> newValues = List.of(put(3, 7), put(3, 8), put(3, 9));
    assertSurvives(
        tree(scheme), new LateHelper(puts(2, 1, 3), remove(2), touch(3), List.of(), newValues));
  }

  /** The destination changes, so the relocation is rolled back, and then leaves the tree. */
  @EveryScheme
  void helperAtTheSourceDoesNotRelocateIntoAnotherNode(Scheme scheme) {
    List<Call<LongMap>> dismantle = List.of(remove(1), remove(2));
    LateHelper race = new LateHelper(puts(2, 1, 3), remove(2), touch(3), dismantle, puts(0));
    assertSurvives(tree(scheme), race);
    assertTrue(race.runWithOwnerLast(tree(scheme)) > 10, "the helper was never paused");
  }

  /** The search lets go of the key's node, and then turns right at a new node of that address. */
  @EveryScheme
  void searchForASuccessorDoesNotMistakeANewNodeForTheKeys(Scheme scheme) {
    boolean more = true;
    for (int first = 1; more; first++) {
      int second = 1;
      while (removeWithTwoPauses(scheme, first, second)) {
        second++;
      }
      more = second > 1;
    }
  }

  private static boolean removeWithTwoPauses(Scheme scheme, int first, int second) {
    try (Trial<LongMap> trial = new Trial<>(tree(scheme));
        Stepper caller =
            new Stepper("caller", () -> assertFalse(trial.structure().remove(20, 1)))) {
      trial.compare(puts(20, 10, 50));
      caller.advance(first);
      for (Call<LongMap> call : List.of(remove(10), remove(20), put(11), put(12))) {
        trial.compare(List.of(call));
        trial.reclaimer().flush();
      }
      boolean paused = caller.advance(second);
      trial.reclaimer().flush();
      trial.compare(puts(13, 14));
      caller.finish();
      trial.compareContents();
      trial.audit();
      return paused;
    }
  }

  @EveryScheme
  void readersPassARunOfMarkedNodesWithoutAllocating(Scheme scheme) {
    for (Call<LongMap> read : List.of(get(5), scanFor(1L, 5L))) {
      int step = 1;
      while (readPastMarks(scheme, read, step)) {
        step++;
      }
    }
  }

  private static boolean readPastMarks(Scheme scheme, Call<LongMap> read, int step) {
    try (Trial<LongMap> trial = new Trial<>(tree(scheme))) {
      trial.compare(puts(1, 2, 3, 4, 5));
      LongMap map = trial.structure();
      List<Stepper> removers = new ArrayList<>();
      // From the bottom up, so that no removal meets a mark and excises its node.
      for (int i = 0; i < 3; i++) {
        Call<LongMap> removal = remove(4 - i);
        removers.add(new Stepper(removal.name(), () -> removal.on(map)));
        List<Long> unmarked = SplitWords.of((SplitNodeTree) map);
        while (unmarked.equals(SplitWords.of((SplitNodeTree) map))) {
          assertTrue(removers.get(i).advance(1), "the removal marked nothing");
        }
        removal.on(trial.model());
      }
      long allocated = trial.reclaimer().stats().allocated();
      trial.compare(LongStream.rangeClosed(0, 6).mapToObj(MapCalls::get).toList());
      trial.compare(List.of(scanFor(1L, 2L, 3L, 4L, 5L), floor(4)));
      assertEquals(allocated, trial.reclaimer().stats().allocated(), "nodes allocated");

      Object expected = read.on(trial.model());
      try (Stepper reader = new Stepper("reader", () -> assertEquals(expected, read.on(map)))) {
        boolean paused = reader.advance(step);
        removers.forEach(Stepper::finish);
        trial.reclaimer().flush();
        reader.finish();
        trial.compareContents();
        trial.audit();
        return paused;
      }
    }
  }

  @EveryScheme
  void relocationsRaceWithEveryKindOfCall(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    List<Call<LongMap>> rivals =
        Stream.of(20, 25, 30, 35)
            .flatMap(key -> Stream.of(put(key, -key), remove(key), get(key), get(key)))
            .toList();
    int rounds = Effort.of(150, 10_000);
    int[] relocated = {0};
    Subject<LongMap> plain = tree(scheme);
    // Only a relocation brings a key between 20 and 50 to the root.
    Subject<LongMap> counting =
        new Subject<>(
            plain.name(),
            plain.reclaimers(),
            plain.structures(),
            plain.models(),
            plain.contents(),
            plain.checkAtRest().andThen(map -> relocated[0] += hasRootBetween(map, 20, 50)));
    for (int round = 0; round < rounds; round++) {
      List<List<Call<LongMap>>> threads = new ArrayList<>();
      threads.add(List.of(remove(20), remove(30)));
      threads.add(List.of(round % 2 == 0 ? remove(10) : scanFor(50L, 60L), get(30)));
      for (int thread = 0; thread < 2; thread++) {
        threads.add(random.ints(2, 0, rivals.size()).mapToObj(rivals::get).toList());
      }
      Progress.pauseAtRandom(counting, new Race<>(RELOCATABLE, threads), random.nextLong());
    }
    assertTrue(relocated[0] > rounds / 3, () -> "rounds with a relocation: " + relocated[0]);
  }

  private static int hasRootBetween(LongMap map, long low, long high) {
    return (int)
        LongStream.range(low + 1, high)
            .filter(key -> map.containsKey(key) && TreeShape.depthOf(map, key) == 1)
            .count();
  }
}
