package dev.reclaim.structures;

import static dev.reclaim.testkit.MapCalls.get;
import static dev.reclaim.testkit.MapCalls.put;
import static dev.reclaim.testkit.MapCalls.remove;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.collection.LongMap;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.ModelChecker;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.SchemeSuite;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Both kinds of recovery under the model checker. At the least thresholds one replacement marks a
 * paused thread, the next update recovers from it, and the one after frees what is left exposed.
 */
@Tag(SchemeSuite.CHECKED)
class RecoveryModelTest {
  private static final List<Call<LongMap>> SETUP = List.of(put(2), put(1), put(3));
  private static final List<Call<LongMap>> CHURN = List.of(put(1, 11), remove(2), put(3, 31));

  private final UnderAnchor list = new UnderAnchor(each -> Structures.linkedList(each, 64));
  private final UnderAnchor tree = new UnderAnchor(each -> Structures.externalBst(each, 64));

  @Test
  void betweenTheCallsOfAGuard() {
    ModelChecker checker = new ModelChecker();
    for (UnderAnchor map : List.of(list, tree)) {
      checker.add(map.subject(), new Race<>(SETUP, List.of(List.of(remove(3)), CHURN)));
    }
    checker.add(
        list.subject(), new Race<>(SETUP, List.of(List.of(get(3)), List.of(put(2, 21)), CHURN)));
    checker.check(Effort.interleavings(50, 3_000));
    assertBothKindsHappened();
  }

  /** Following the scheme's own steps is slow, so this waits for {@code -Dreclaim.stress=true}. */
  @Test
  void insideTheScheme() {
    ModelChecker checker = new ModelChecker().insideScheme();
    for (UnderAnchor map : List.of(list, tree)) {
      checker.add(map.subject(), new Race<>(SETUP, List.of(List.of(put(3, 32)), CHURN)));
    }
    checker.check(Effort.interleavings(0, 1_000));
    assertBothKindsHappened();
  }

  private void assertBothKindsHappened() {
    assertTrue(list.runsWithCopies() > 0, list::toString);
    assertTrue(tree.runsWithRecovery() > 0, tree::toString);
  }
}
