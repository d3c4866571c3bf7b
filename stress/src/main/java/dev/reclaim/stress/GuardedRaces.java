package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guarded;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The results are what a reader found in its resource, and how often the first was closed. */
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The reader had the first resource")
@Outcome(id = "2, 1", expect = ACCEPTABLE, desc = "The reader had the second resource")
@Outcome(expect = FORBIDDEN, desc = "Closed under a reader, closed twice, or left open")
public final class GuardedRaces {
  private final Rendezvous start = new Rendezvous();
  private final Resource first = new Resource(1);
  private final Guarded<Resource> guarded = Guarded.of(first);

  private GuardedRaces() {}

  private static final class Resource implements AutoCloseable {
    private final AtomicInteger closes = new AtomicInteger();

    /** Plain, so that only the leases order a read after the opening and before the closing. */
    private int content;

    Resource(int content) {
      this.content = content;
    }

    @Override
    public void close() {
      content = -1;
      closes.incrementAndGet();
    }
  }

  private void replace() {
    var unused = guarded.replace(new Resource(2));
  }

  private static int readAndClose(Guarded.Lease<Resource> lease) {
    try (lease) {
      Rendezvous.spin(4);
      return lease.get().content;
    }
  }

  /** A lease starts and ends while its resource is replaced. */
  @JCStressTest
  @JCStressMeta(GuardedRaces.class)
  @State
  public static class LeaseAgainstReplace {
    private final GuardedRaces race = new GuardedRaces();

    @Actor
    public void reader(II_Result result) {
      // The first lease makes the thread's slot, so that the second takes the usual path.
      race.guarded.acquire().close();
      race.start.meet();
      result.r1 = readAndClose(race.guarded.acquire());
    }

    @Actor
    public void writer() {
      race.start.meet();
      race.replace();
    }

    @Arbiter
    public void afterwards(II_Result result) {
      result.r2 = race.first.closes.get();
    }
  }

  /** A thread adds its slot to the table while the table is sealed. */
  @JCStressTest
  @JCStressMeta(GuardedRaces.class)
  @State
  public static class FirstLeaseAgainstReplace {
    private final GuardedRaces race = new GuardedRaces();

    @Actor
    public void reader(II_Result result) {
      race.start.meet();
      result.r1 = readAndClose(race.guarded.acquire());
    }

    @Actor
    public void writer() {
      race.start.meet();
      race.replace();
    }

    @Arbiter
    public void afterwards(II_Result result) {
      result.r2 = race.first.closes.get();
    }
  }

  /** Two threads close one lease of a replaced resource, which another lease must keep open. */
  @JCStressTest
  @JCStressMeta(GuardedRaces.class)
  @State
  public static class LeaseClosedTwice {
    private final GuardedRaces race = new GuardedRaces();
    private final Guarded.Lease<Resource> shared = race.guarded.acquire();
    private final Guarded.Lease<Resource> other = race.guarded.acquire();

    /** Replaces the resource under both leases. */
    public LeaseClosedTwice() {
      race.replace();
    }

    @Actor
    public void one() {
      race.start.meet();
      shared.close();
    }

    @Actor
    public void another() {
      race.start.meet();
      shared.close();
    }

    @Arbiter
    public void afterwards(II_Result result) {
      result.r1 = readAndClose(other);
      result.r2 = race.first.closes.get();
    }
  }
}
