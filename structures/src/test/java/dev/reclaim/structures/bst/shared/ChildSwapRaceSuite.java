package dev.reclaim.structures.bst.shared;

import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;

import dev.reclaim.collection.LongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.Subject;
import java.util.List;
import java.util.stream.LongStream;

/** Schedules aimed at {@link ChildSwap} and {@link OrderedWalk}, for the trees that use both. */
public abstract class ChildSwapRaceSuite extends TreeRaceSuite {
  protected abstract Subject<LongMap> tree(Scheme scheme);

  @EveryScheme
  void pausedLookupDoesNotFollowTheLinksOfARemovedNode(Scheme scheme) {
    List<Call<LongMap>> removals = List.of(remove(2), remove(3), remove(4));
    Race<LongMap> race = new Race<>(puts(1, 2, 3, 4), List.of(List.of(get(4)), removals));
    assertSurvives(tree(scheme), race);
  }

  @EveryScheme
  void lateHelperDoesNotRepeatAnInsert(Scheme scheme) {
    LateHelper race = new LateHelper(puts(1), put(2), scanFor(1L), List.of(), List.of(remove(2)));
    assertSurvives(tree(scheme), race);
  }

  @EveryScheme
  void lateHelperDoesNotUnlinkANodeAtAReusedAddress(Scheme scheme) {
    List<Call<LongMap>> again = List.of(put(2), remove(2), put(2));
    LateHelper race = new LateHelper(puts(1, 2), remove(2), scanFor(1L), List.of(), again);
    assertSurvives(tree(scheme), race);
  }

  /** The chain is deeper than a walk has slots, so the walk forgets 16 and has to find it again. */
  @EveryScheme
  void pausedScanFindsTheAncestorsThatItForgot(Scheme scheme) {
    List<Call<LongMap>> chain = puts(LongStream.rangeClosed(0, 16).map(i -> 16 - i).toArray());
    List<Call<LongMap>> others = List.of(remove(15), remove(2), remove(13), put(15));
    Race<LongMap> race = new Race<>(chain, List.of(List.of(scanFor(0L, 3L, 14L, 16L)), others));
    assertSurvives(tree(scheme), race);
  }
}
