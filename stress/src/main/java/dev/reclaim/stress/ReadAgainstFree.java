package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import org.openjdk.jcstress.annotations.Outcome;

/**
 * A reader protects a node while a writer unlinks it, retires it and frees what it can. The reader
 * looks at the node once the writer is done. The result is what it found.
 */
@Outcome(id = "0", expect = ACCEPTABLE, desc = "The unlink came first")
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The protection came first, and the node was kept")
@Outcome(expect = FORBIDDEN, desc = "The node was both protected and freed")
final class ReadAgainstFree {
  private final Fixture fixture;
  private final long node;

  ReadAgainstFree(String scheme) {
    fixture = new Fixture(scheme, 1);
    node = fixture.publishFirstNode();
  }

  /** The guard is open beforehand, so the slot's store is what races. */
  long protect() {
    try (Guard guard = fixture.nodes.enter()) {
      fixture.start.meet();
      return payloadAtTheEnd(fixture.protectOrHold(guard));
    }
  }

  /** The guard's announcement is what races. */
  long enterAndProtect() {
    fixture.start.meet();
    StoreBacklog.build();
    try (Guard guard = fixture.nodes.enter()) {
      return payloadAtTheEnd(guard.protect(0, fixture.link));
    }
  }

  private long payloadAtTheEnd(long seen) {
    fixture.end.meet();
    return seen == Ref.NULL ? 0 : Memory.getVolatile(seen + Fixture.PAYLOAD);
  }

  /** At the least settings, each retire scans. */
  void unlinkAndRetire() {
    try (Guard guard = fixture.nodes.enter()) {
      fixture.start.meet();
      Memory.setVolatile(fixture.link, Ref.NULL);
      guard.retire(fixture.nodes, node);
    }
    fixture.reclaimer.flush();
    fixture.end.meet();
  }

  void close() {
    fixture.reclaimer.close();
  }
}
