package dev.reclaim.structures.bst.shared;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.collection.LongMap;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Subject;
import dev.reclaim.testkit.Trial;
import java.util.List;

/**
 * A race with two pauses, which is what it takes to make a helper late. The owner of an update
 * stops part of the way through it, and a second call stops at each of its own steps. The tree then
 * moves on and its memory is reused, before the second call resumes.
 *
 * @param helper a call whose result is the same at any point of the race
 * @param meanwhile runs while both are paused; its results are ignored, and the contents must come
 *     out the same whether it goes before the owner or after
 * @param afterwards runs once the owner has finished, with the helper still paused
 */
public record LateHelper(
    List<Call<LongMap>> setup,
    Call<LongMap> owner,
    Call<LongMap> helper,
    List<Call<LongMap>> meanwhile,
    List<Call<LongMap>> afterwards) {

  /** Pauses the owner after each of its writes to shared memory; returns the schedules tried. */
  int runUnder(Subject<LongMap> subject) {
    return runAll(subject, false);
  }

  /** Like {@link #runUnder}, but the helper resumes while the owner is still paused. */
  public int runWithOwnerLast(Subject<LongMap> subject) {
    return runAll(subject, true);
  }

  private int runAll(Subject<LongMap> subject, boolean ownerLast) {
    int schedules = 0;
    for (int ownerStep : TreeChanges.stepsOf(subject, setup, owner)) {
      int helperStep = 1;
      while (run(subject, ownerStep, helperStep, ownerLast)) {
        helperStep++;
      }
      schedules += helperStep;
    }
    return schedules;
  }

  private boolean run(Subject<LongMap> subject, int ownerStep, int helperStep, boolean ownerLast) {
    try (Trial<LongMap> trial = new Trial<>(subject)) {
      trial.compare(setup);
      LongMap map = trial.structure();
      Object expected = helper.on(trial.model());
      try (Stepper first = new Stepper("owner", () -> owner.on(map));
          Stepper second = new Stepper("helper", () -> assertEquals(expected, helper.on(map)))) {
        first.advance(ownerStep);
        boolean paused = second.advance(helperStep);
        meanwhile.forEach(call -> call.on(map));
        if (ownerLast) {
          trial.reclaimer().flush();
          second.finish();
        }
        first.finish();
        owner.on(trial.model());
        meanwhile.forEach(call -> call.on(trial.model()));
        for (Call<LongMap> call : afterwards) {
          trial.reclaimer().flush();
          trial.compare(List.of(call));
        }
        trial.reclaimer().flush();
        second.finish();
        trial.compareContents();
        trial.audit();
        return paused;
      }
    } catch (RuntimeException | AssertionError e) {
      String when = "owner paused at " + ownerStep + " and helper at " + helperStep;
      throw new AssertionError(subject + ", " + when + ": " + this + "\n" + e.getMessage(), e);
    }
  }
}
