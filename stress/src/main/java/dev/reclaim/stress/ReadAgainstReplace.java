package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Outcome;

/**
 * A writer replaces a node again and again, and at some moment a reader with an old guard protects
 * the current one. That node was born after the guard's announcement, so under the schemes that
 * stamp births only a slot can keep it. The result is its version, if that stays the same.
 */
@Outcome(id = "[1-6]", expect = ACCEPTABLE, desc = "This version was protected and kept")
@Outcome(expect = FORBIDDEN, desc = "The node was both protected and freed")
final class ReadAgainstReplace {
  private static final int VERSIONS = 6;

  /** Spins that last about as long as the writer does. */
  private static final int LONGEST_DELAY = 128;

  private final Fixture fixture;

  ReadAgainstReplace(String scheme) {
    fixture = new Fixture(scheme, VERSIONS);
    fixture.publishFirstNode();
  }

  long protectLate() {
    try (Guard guard = fixture.nodes.enter()) {
      guard.protect(0, fixture.link);
      fixture.start.meet();
      Rendezvous.spin(ThreadLocalRandom.current().nextInt(LONGEST_DELAY));
      long node = fixture.protectOrHold(guard);
      long version = Memory.getVolatile(node + Fixture.PAYLOAD);
      fixture.end.meet();
      return Memory.getVolatile(node + Fixture.PAYLOAD) == version ? version : Fixture.FREED;
    }
  }

  void replaceRepeatedly() {
    try (Guard guard = fixture.nodes.enter()) {
      fixture.start.meet();
      for (int version = 2; version <= VERSIONS; version++) {
        long old = Memory.getVolatile(fixture.link);
        Memory.setVolatile(fixture.link, fixture.newNode(guard, version));
        guard.retire(fixture.nodes, old);
        guard.refresh();
        guard.flush();
      }
    }
    fixture.end.meet();
  }

  void close() {
    fixture.reclaimer.close();
  }
}
