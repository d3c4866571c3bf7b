package dev.reclaim.stress;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.J_Result;

/** A guard's first load must not pass its announcement, however late that arrives. */
public final class AnnounceAgainstAdvance {
  private AnnounceAgainstAdvance() {}

  /** The epoch advances twice under the reader. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Epoch {
    private final ReadAgainstFree race = new ReadAgainstFree("epoch");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.enterAndProtect();
    }

    @Actor
    public void writer() {
      race.unlinkAndRetire();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The writer may also declare the reader stuck. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Anchor {
    private final ReadAgainstFree race = new ReadAgainstFree("anchor");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.enterAndProtect();
    }

    @Actor
    public void writer() {
      race.unlinkAndRetire();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The announced era stands in for the slots. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Eras {
    private final ReadAgainstFree race = new ReadAgainstFree("eras");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.enterAndProtect();
    }

    @Actor
    public void writer() {
      race.unlinkAndRetire();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The writer frees without reading a slot if it finds the reader idle or later. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class EpochHazard {
    private final ReadAgainstFree race = new ReadAgainstFree("epoch-hazard");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.enterAndProtect();
    }

    @Actor
    public void writer() {
      race.unlinkAndRetire();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The scan makes no system call if it finds the reader idle. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Hazard {
    private final ReadAgainstFree race = new ReadAgainstFree("hazard");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.enterAndProtect();
    }

    @Actor
    public void writer() {
      race.unlinkAndRetire();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The writer issues no ticket if it finds the reader idle or later. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Hyaline {
    private final ReadAgainstFree race = new ReadAgainstFree("hyaline");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.enterAndProtect();
    }

    @Actor
    public void writer() {
      race.unlinkAndRetire();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }
}
