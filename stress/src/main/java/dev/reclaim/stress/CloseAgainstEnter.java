package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guard;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Either the closer sees the guard and leaves the memory to it, or the guard is refused. */
@Outcome(id = "refused, released", expect = ACCEPTABLE, desc = "The close came first")
@Outcome(id = "mapped, released", expect = ACCEPTABLE, desc = "The guard came first")
@Outcome(expect = FORBIDDEN, desc = "Memory was released under a guard, or never")
public final class CloseAgainstEnter {
  private final Fixture fixture = new Fixture("epoch", 1);

  private CloseAgainstEnter() {}

  private String enter() {
    fixture.start.meet();
    try (Guard guard = fixture.nodes.enter()) {
      guard.require(fixture.nodes);
      fixture.end.meet();
      return memory();
    } catch (IllegalStateException closed) {
      fixture.end.meet();
      return "refused";
    }
  }

  private void close(Runnable how) {
    fixture.start.meet();
    how.run();
    fixture.end.meet();
  }

  private String memory() {
    return fixture.reclaimer.stats().bytesMapped() == 0 ? "released" : "mapped";
  }

  /** One pool is closed. */
  @JCStressTest
  @JCStressMeta(CloseAgainstEnter.class)
  @State
  public static class OfPool {
    private final CloseAgainstEnter race = new CloseAgainstEnter();

    @Actor
    public void user(LL_Result result) {
      result.r1 = race.enter();
    }

    @Actor
    public void closer() {
      race.close(race.fixture.nodes::close);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      result.r2 = race.memory();
    }
  }

  /** The whole reclaimer is closed. */
  @JCStressTest
  @JCStressMeta(CloseAgainstEnter.class)
  @State
  public static class OfReclaimer {
    private final CloseAgainstEnter race = new CloseAgainstEnter();

    @Actor
    public void user(LL_Result result) {
      result.r1 = race.enter();
    }

    @Actor
    public void closer() {
      race.close(race.fixture.reclaimer::close);
    }

    @Arbiter
    public void afterwards(LL_Result result) {
      result.r2 = race.memory();
    }
  }
}
