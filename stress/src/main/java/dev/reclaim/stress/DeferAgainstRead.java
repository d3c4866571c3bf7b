package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guard;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * One thread replaces a resource and defers its closing, while another reads it and returns its
 * guard without a fence. The results are how often the reader's resource had been closed as it
 * read, and how often the old one has been closed once both threads are done.
 */
@JCStressTest
@Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "Closed once, after the reader")
@Outcome(expect = FORBIDDEN, desc = "Closed under the reader, twice or never")
@State
public class DeferAgainstRead {
  private final Fixture fixture = new Fixture("epoch", 1);
  private final AtomicInteger old = new AtomicInteger();
  private final Runnable closeOld = old::incrementAndGet;
  private volatile AtomicInteger current = old;

  @Actor
  public void reader(II_Result result) {
    fixture.start.meet();
    try (Guard guard = fixture.nodes.enter()) {
      guard.require(fixture.nodes);
      AtomicInteger seen = current;
      fixture.end.meet();
      result.r1 = seen.get();
      StoreBacklog.build();
    }
  }

  @Actor
  public void replacer() {
    fixture.start.meet();
    current = new AtomicInteger();
    fixture.end.meet();
    fixture.reclaimer.defer(closeOld);
  }

  @Arbiter
  public void afterwards(II_Result result) {
    result.r2 = old.get();
    fixture.reclaimer.close();
  }
}
