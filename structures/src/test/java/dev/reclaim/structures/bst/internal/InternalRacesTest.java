package dev.reclaim.structures.bst.internal;

import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.bst.shared.ChildSwapRaceSuite;
import dev.reclaim.structures.bst.shared.LateHelper;
import dev.reclaim.structures.bst.shared.SearchTree;
import dev.reclaim.structures.bst.shared.TreeChanges;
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

/** Schedules aimed at the places where the internal tree departs from its thesis. */
class InternalRacesTest extends ChildSwapRaceSuite {
  @Override
  protected Subject<LongMap> tree(Scheme scheme) {
    return new InternalBstMapTest().smallSubject(scheme);
  }

  @EveryScheme
  void lateHelperDoesNotOverwriteAValueThatCameBack(Scheme scheme) {
    // The value starts in the node itself, and then in a cell whose address is the next to be
    // reused.
    List<Call<LongMap>> back = List.of(put(1, 7));
    for (List<Call<LongMap>> setup : List.of(back, List.of(put(1, 6), put(1, 7)))) {
      assertSurvives(tree(scheme), new LateHelper(setup, put(1, 8), touch(1), List.of(), back));
    }
  }

  @EveryScheme
  void lateHelperOfARelocationLeavesANewerValueAlone(Scheme scheme) {
    List<Call<LongMap>> setup = List.of(put(2, 7), put(1), put(3, 8));
    assertSurvives(
        tree(scheme), new LateHelper(setup, remove(2), touch(3), List.of(), List.of(put(3, 7))));
  }

  @EveryScheme
  void helperAtTheSourceDoesNotTouchADestinationThatIsGone(Scheme scheme) {
    List<Call<LongMap>> dismantle = List.of(remove(10), remove(20));
    // The put turns right at the source, and so gives up the slot that it had for the destination.
    // That address is then free, or comes back with the same key and the same stamp.
    for (List<Call<LongMap>> afterwards : List.of(puts(), puts(20, 10, 25), puts(35, 20, 10, 25))) {
      assertSurvives(
          tree(scheme),
          new LateHelper(puts(20, 10, 30), remove(20), put(40), dismantle, afterwards));
    }
  }

  @EveryScheme
  void helperAtTheSourceDoesNotFailARelocationThatHasChangedTheKey(Scheme scheme) {
    List<Call<LongMap>> others = List.of(put(4), remove(1), remove(3), get(3));
    assertSurvives(tree(scheme), new Race<>(puts(2, 1, 3), List.of(List.of(remove(2)), others)));
  }

  @EveryScheme
  void pausedCallFindsAKeyThatMovesAboveIt(Scheme scheme) {
    List<Call<LongMap>> lifts = List.of(remove(20), remove(30), put(25));
    for (Call<LongMap> call :
        List.of(get(35), put(35, 1), put(33), remove(35), floor(39), scanFor(10L, 35L, 50L, 60L))) {
      Race<LongMap> race = new Race<>(RELOCATABLE, List.of(List.of(call), lifts));
      assertSurvives(tree(scheme), race);
    }
  }

  /** The old node of 30 lingers below its new one, where it could pass for the last right turn. */
  @EveryScheme
  void pausedCallIsNotMisledByTheSourceOfAnUnfinishedRelocation(Scheme scheme) {
    for (Call<LongMap> call : List.of(get(35), put(33))) {
      LateHelper race =
          new LateHelper(RELOCATABLE, remove(20), call, List.of(remove(30)), List.of());
      assertTrue(race.runWithOwnerLast(tree(scheme)) > 10, "the call was never paused");
    }
  }

  @EveryScheme
  void pausedRelocationHidesNoKeyAndShowsNoStaleValue(Scheme scheme) {
    for (List<Call<LongMap>> others :
        List.of(
            List.of(get(30), get(20), put(30, 1), get(30), remove(30), get(30)),
            List.of(remove(10), remove(30), get(30), get(35), put(30), get(30)),
            List.of(remove(10), remove(20), put(30, 1), get(30)),
            List.of(put(25), get(25), put(20, 1), get(20), scanFor(10L, 30L, 35L)))) {
      Race<LongMap> race = new Race<>(RELOCATABLE, List.of(List.of(remove(20)), others));
      assertSurvives(tree(scheme), race);
    }
  }

  @EveryScheme
  void relocationsRaceWithEveryKindOfCall(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    List<Call<LongMap>> rivals =
        Stream.of(20, 25, 30, 35)
            .flatMap(key -> Stream.of(put(key, -key), remove(key), get(key), get(key)))
            .toList();
    for (int round = 0; round < Effort.of(200, 10_000); round++) {
      List<List<Call<LongMap>>> threads = new ArrayList<>();
      threads.add(List.of(remove(20), remove(30)));
      threads.add(List.of(round % 2 == 0 ? remove(10) : scanFor(50L, 60L), get(30)));
      for (int thread = 0; thread < 2; thread++) {
        threads.add(random.ints(2, 0, rivals.size()).mapToObj(rivals::get).toList());
      }
      Progress.pauseAtRandom(tree(scheme), new Race<>(RELOCATABLE, threads), random.nextLong());
    }
  }

  @EveryScheme
  void lookupPassesARunOfMarkedNodesWithoutWriting(Scheme scheme) {
    Subject<LongMap> subject = tree(scheme);
    List<Call<LongMap>> chain = puts(1, 2, 3, 4, 5);
    boolean paused = true;
    for (int step = 1; paused; step++) {
      try (Trial<LongMap> trial = new Trial<>(subject)) {
        trial.compare(chain);
        LongMap map = trial.structure();
        List<Stepper> removers = new ArrayList<>();
        // From the bottom up, so that no removal meets a mark and clears it.
        for (long key = 4; key >= 2; key--) {
          Call<LongMap> removal = remove(key);
          removers.add(pauseAfterFirstWrite(removal, map));
          removal.on(trial.model());
        }
        List<Long> before = TreeChanges.words((SearchTree) map);
        trial.compare(LongStream.rangeClosed(0, 6).mapToObj(MapCalls::get).toList());
        assertEquals(before, TreeChanges.words((SearchTree) map), "the tree after the lookups");

        try (Stepper reader = new Stepper("reader", () -> assertTrue(map.containsKey(5)))) {
          paused = reader.advance(step);
          removers.forEach(Stepper::finish);
          trial.reclaimer().flush();
          reader.finish();
        }
        trial.compareContents();
        trial.audit();
      }
    }
  }

  /** Watches the tree, since the number of steps can depend on what other threads are paused. */
  private static Stepper pauseAfterFirstWrite(Call<LongMap> call, LongMap map) {
    List<Long> before = TreeChanges.words((SearchTree) map);
    Stepper caller = new Stepper(call.name(), () -> call.on(map));
    do {
      assertTrue(caller.advance(1), "the call wrote nothing");
    } while (before.equals(TreeChanges.words((SearchTree) map)));
    return caller;
  }
}
