package dev.reclaim.structures.bst.splay;

import static dev.reclaim.structures.bst.splay.SplayCalls.lift;
import static dev.reclaim.structures.bst.splay.SplayCalls.restructure;
import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.bst.shared.LateHelper;
import dev.reclaim.structures.bst.shared.OpWord;
import dev.reclaim.structures.bst.shared.TreeChanges;
import dev.reclaim.structures.bst.shared.TreeNode;
import dev.reclaim.structures.bst.shared.TreeRaceSuite;
import dev.reclaim.structures.bst.shared.TreeShape;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.Stream;
import org.agrona.concurrent.AgentTerminationException;

/** Schedules aimed at the splay tree's rotations and tombstones. */
class SplayRacesTest extends TreeRaceSuite {
  /** Lifting 20 is a zig, and lifting 30 is a zig-zag that replaces 40, 20 and 30. */
  private static final List<Call<LongMap>> ROTATABLE = puts(40, 20, 50, 10, 30);

  private static final List<Call<LongMap>> CHAIN = puts(1, 2, 3, 4);

  // The places of two operation words in TreeChanges.words.
  private static final int SENTINEL_OP = TreeNode.OP / Long.BYTES;
  private static final int ROOT_OP = (TreeNode.SIZE + TreeNode.OP) / Long.BYTES;

  private static Subject<LongMap> tree(Scheme scheme) {
    return new SplayBstMapTest().smallSubject(scheme);
  }

  @EveryScheme
  void pausedRotationLosesNoUpdateToTheNodesThatItCopies(Scheme scheme) {
    for (List<Call<LongMap>> others :
        List.of(
            List.of(put(30, 1), get(30)),
            List.of(remove(20), get(20)),
            List.of(put(25), scanFor(10L, 20L, 25L, 30L, 40L, 50L)),
            List.of(remove(30), remove(10), remove(40)))) {
      assertSurvives(tree(scheme), new Race<>(ROTATABLE, List.of(List.of(lift(30)), others)));
    }
  }

  @EveryScheme
  void pausedCallFindsAKeyThatIsRotatedAboveIt(Scheme scheme) {
    List<Call<LongMap>> lifts = List.of(lift(30), lift(10), remove(20), lift(50));
    try (Trial<LongMap> trial = new Trial<>(tree(scheme))) {
      trial.compare(ROTATABLE);
      assertEquals(2, lift((SplayTree) trial.structure(), 30), "levels lifted");
      assertEquals(1, TreeShape.depthOf(trial.structure(), 30), "the depth of 30");
    }
    for (Call<LongMap> call :
        List.of(get(30), put(30, 1), put(35), remove(30), floor(39), scanFor(10L, 30L, 40L, 50L))) {
      assertSurvives(tree(scheme), new Race<>(ROTATABLE, List.of(List.of(call), lifts)));
    }
  }

  @EveryScheme
  void pausedRemovalTakesATombstoneAlongOnlyIfItStillMay(Scheme scheme) {
    List<Call<LongMap>> entombed = List.of(put(2), put(1), put(3), remove(2));
    for (Call<LongMap> rival : List.of(put(0), put(2), remove(3), put(3, 1))) {
      assertSurvives(
          tree(scheme), new Race<>(entombed, List.of(List.of(remove(1)), List.of(rival))));
    }
  }

  @EveryScheme
  void lateHelperDoesNotRepeatARotation(Scheme scheme) {
    List<Call<LongMap>> reuse = List.of(lift(40), lift(20), put(20, 1), lift(40));
    assertSurvives(tree(scheme), new LateHelper(ROTATABLE, lift(30), touch(50), List.of(), reuse));
  }

  @EveryScheme
  void lateHelperDoesNotRepeatAnInsert(Scheme scheme) {
    assertSurvives(
        tree(scheme), new LateHelper(puts(1), put(2), touch(2), List.of(), List.of(remove(2))));
  }

  /**
   * A rotation takes its marks off again and stalls with its claim in place. An update that was
   * already below the claim then replaces the second node of the chain, which a helper is about to
   * mark.
   */
  @EveryScheme
  void helperDoesNotTouchAChainThatWasLetGo(Scheme scheme) {
    int claim = TreeChanges.stepsOf(tree(scheme), ROTATABLE, lift(30)).get(0);
    int backedOut = 0;
    for (int updateStep = 4; updateStep <= 16; updateStep += 4) {
      for (int helperStep = 1; helperStep <= 20; helperStep++) {
        backedOut += backOut(scheme, claim, updateStep, helperStep) ? 1 : 0;
      }
    }
    assertTrue(backedOut > 5, "the update seldom got in below the claim");
  }

  private static boolean backOut(Scheme scheme, int claim, int updateStep, int helperStep) {
    try (Trial<LongMap> trial = new Trial<>(tree(scheme))) {
      trial.compare(ROTATABLE);
      SplayTree map = (SplayTree) trial.structure();
      try (Stepper owner = new Stepper("owner", () -> assertEquals(0, lift(map, 30)));
          Stepper update = new Stepper("update", () -> trial.compare(List.of(put(20, 1))));
          Stepper helper = new Stepper("helper", () -> touch(50).on(map))) {
        owner.advance(claim - 1);
        trial.compare(puts(25));
        long unmarked = OpWord.next(TreeChanges.words(map).get(ROOT_OP));
        update.advance(updateStep);
        owner.advance(1);
        helper.advance(helperStep);
        boolean paused = true;
        while (paused && TreeChanges.words(map).get(ROOT_OP) != unmarked) {
          paused = owner.advance(1);
        }
        update.finish();
        boolean stillClaimed = !OpWord.isNull(TreeChanges.words(map).get(SENTINEL_OP));
        helper.finish();
        owner.finish();
        trial.compareContents();
        trial.audit();
        return stillClaimed;
      }
    }
  }

  @EveryScheme
  void operationsGoOnWhereverTheAgentStalls(Scheme scheme) {
    List<Call<LongMap>> agent = List.of(restructure(), restructure());
    try (Trial<LongMap> trial = new Trial<>(tree(scheme))) {
      trial.compare(CHAIN);
      trial.compare(agent);
      assertTrue(TreeShape.of(trial.structure()).height() < CHAIN.size(), "nothing was rotated");
    }
    List<Call<LongMap>> others =
        List.of(get(4), restructure(), put(3, 1), remove(4), scanFor(1L, 2L, 3L), remove(2));
    assertSurvives(tree(scheme), new Race<>(CHAIN, List.of(agent, others)));
  }

  @EveryScheme
  void closesWhereverTheAgentStalls(Scheme scheme) {
    boolean paused = true;
    for (int step = 1; paused; step += Effort.of(3, 1)) {
      try (Trial<LongMap> trial = new Trial<>(tree(scheme))) {
        trial.compare(CHAIN);
        SplayRestructurer agent =
            (SplayRestructurer) ((SplayTree) trial.structure()).restructurer();
        try (Stepper turn = new Stepper("agent", () -> turnUnlessEnded(agent))) {
          paused = turn.advance(step);
          trial.closeStructure();
          turn.finish();
        }
        trial.audit();
      }
    }
  }

  private static void turnUnlessEnded(SplayRestructurer agent) {
    try {
      assertTrue(agent.doWork() > 0, "the agent found nothing to do");
    } catch (AgentTerminationException closed) {
      assertTrue(closed.isExpected());
    }
  }

  @EveryScheme
  void rotationsRaceWithEveryKindOfCall(Scheme scheme) {
    Random random = Effort.random(scheme.name());
    AtomicIntegerArray byLevels = new AtomicIntegerArray(3);
    List<Call<LongMap>> rivals =
        Stream.of(20, 25, 30, 40)
            .flatMap(key -> Stream.of(put(key, -key), remove(key), get(key), scanFor(10L, 50L)))
            .toList();
    int rounds = Effort.of(150, 10_000);
    for (int round = 0; round < rounds; round++) {
      List<List<Call<LongMap>>> threads = new ArrayList<>();
      threads.add(List.of(lift(30, byLevels), lift(10, byLevels)));
      threads.add(List.of(round % 2 == 0 ? lift(20, byLevels) : restructure(), get(30)));
      for (int thread = 0; thread < 2; thread++) {
        threads.add(random.ints(2, 0, rivals.size()).mapToObj(rivals::get).toList());
      }
      Progress.pauseAtRandom(tree(scheme), new Race<>(ROTATABLE, threads), random.nextLong());
    }
    for (int levels = 0; levels < byLevels.length(); levels++) {
      assertTrue(byLevels.get(levels) > rounds / 20, "failures, zigs and zig-zags: " + byLevels);
    }
  }
}
