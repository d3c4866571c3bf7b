package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** Plain writes to a fresh node are visible to whoever loads the link that publishes it. */
@JCStressTest
@Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "Not published yet")
@Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "Published, with its contents")
@Outcome(expect = FORBIDDEN, desc = "The reader saw what the node held before")
@State
public class Publication {
  private final Fixture fixture = new Fixture("epoch", 1);

  /** Leaves a used node on top of the pool, so that stale contents are recognisable. */
  public Publication() {
    try (Guard guard = fixture.nodes.enter()) {
      guard.discard(fixture.nodes, guard.allocate(fixture.nodes));
    }
  }

  @Actor
  public void writer() {
    try (Guard guard = fixture.nodes.enter()) {
      long node = guard.allocate(fixture.nodes);
      fixture.start.meet();
      Memory.setPlain(node, 1);
      Memory.setPlain(node + Fixture.PAYLOAD, 2);
      Memory.setRelease(fixture.link, node);
    }
  }

  @Actor
  public void reader(JJ_Result result) {
    try (Guard guard = fixture.nodes.enter()) {
      fixture.start.meet();
      long node = guard.protect(0, fixture.link);
      if (node != Ref.NULL) {
        result.r1 = Memory.getPlain(node);
        result.r2 = Memory.getPlain(node + Fixture.PAYLOAD);
      }
    }
  }

  @Arbiter
  public void close() {
    fixture.reclaimer.close();
  }
}
