package dev.reclaim.structures.bst.shared;

import static dev.reclaim.testkit.MapCalls.replace;
import static dev.reclaim.testkit.SchemeSuite.CHECKED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.Progress;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;

/** What the trees' scheduled races share. */
@Tag(CHECKED)
public abstract class TreeRaceSuite extends SchemeSuite {
  /** Removing 20 lifts 30 from two levels down, and removing 30 then lifts 35 past 40. */
  protected static final List<Call<LongMap>> RELOCATABLE = puts(20, 10, 50, 30, 60, 40, 35);

  private static final long NO_SUCH_VALUE = -1;

  /** These races are about slots, so the quick run takes the scheme that frees soonest. */
  @Override
  protected List<Scheme> schemes() {
    List<Scheme> all = super.schemes();
    List<Scheme> hazard = all.stream().filter(each -> each.name().equals("hazard-fenced")).toList();
    return Effort.of(0, 1) == 1 || hazard.isEmpty() ? all : hazard;
  }

  protected static List<Call<LongMap>> puts(long... keys) {
    return LongStream.of(keys).mapToObj(MapCalls::put).toList();
  }

  /** Returns a call that helps whatever it finds at the key's node, and changes nothing. */
  protected static Call<LongMap> touch(long key) {
    return replace(key, NO_SUCH_VALUE, 0);
  }

  /** Returns a scan, which helps all that it meets, and reports only these keys. */
  protected static Call<LongMap> scanFor(Long... stable) {
    return new Call<>(
        "scan for " + List.of(stable),
        map -> {
          List<Long> keys = new ArrayList<>();
          map.forEach((key, value) -> keys.add(key));
          assertEquals(keys.stream().sorted().distinct().toList(), keys);
          keys.retainAll(List.of(stable));
          return keys;
        });
  }

  protected static Call<LongMap> floor(long key) {
    return new Call<>(
        "floor(" + key + ")",
        map -> {
          List<Long> entry = new ArrayList<>();
          ((OrderedLongMap) map).floor(key, (k, v) -> entry.addAll(List.of(k, v)));
          return entry;
        });
  }

  protected static void assertSurvives(Subject<LongMap> subject, LateHelper race) {
    assertTrue(race.runUnder(subject) > 10, "the helper was never paused");
  }

  protected static void assertSurvives(Subject<LongMap> subject, Race<LongMap> race) {
    assertTrue(Progress.pauseAtEachStep(subject, race) > 5, "the first thread was never paused");
  }
}
