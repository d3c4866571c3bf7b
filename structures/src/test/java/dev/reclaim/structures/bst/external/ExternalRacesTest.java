package dev.reclaim.structures.bst.external;

import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;

import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.bst.shared.ChildSwapRaceSuite;
import dev.reclaim.structures.bst.shared.LateHelper;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Subject;
import java.util.List;

/** Schedules aimed at the external tree's removals, which can backtrack. */
class ExternalRacesTest extends ChildSwapRaceSuite {
  @Override
  protected Subject<LongMap> tree(Scheme scheme) {
    return new ExternalBstMapTest().smallSubject(scheme);
  }

  @EveryScheme
  void removalThatBacktrackedDoesNotTakeAnotherMarkForItsOwn(Scheme scheme) {
    // The put changes the router of 2 and 3, which the first removal then cannot mark.
    List<Call<LongMap>> rival = List.of(put(4), remove(2));
    assertSurvives(tree(scheme), new Race<>(puts(1, 2, 3), List.of(List.of(remove(2)), rival)));
  }

  @EveryScheme
  void lateHelperDoesNotFinishARemovalThatBacktracked(Scheme scheme) {
    assertSurvives(
        tree(scheme),
        new LateHelper(puts(1, 2, 3), remove(2), scanFor(1L), puts(4), List.of(remove(3))));
  }
}
