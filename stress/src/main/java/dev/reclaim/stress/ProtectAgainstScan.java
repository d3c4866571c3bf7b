package dev.reclaim.stress;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.J_Result;

/**
 * The store to a slot must not pass the re-read, nor the scan the unlink. jcstress does not inherit
 * actors, so each scheme repeats them.
 */
public final class ProtectAgainstScan {
  private ProtectAgainstScan() {}

  /** Only the scan fences, where the system has {@code membarrier}. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Asymmetric {
    private final ReadAgainstFree race = new ReadAgainstFree("hazard");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protect();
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

  /** Both sides fence. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Fenced {
    private final ReadAgainstFree race = new ReadAgainstFree("hazard-fenced");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protect();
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

  /** A guarded node is handed off instead of freed. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class PassTheBuck {
    private final ReadAgainstFree race = new ReadAgainstFree("pass-the-buck");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protect();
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

  /** The slot holds a later era than the guard announced, or an address. */
  @JCStressTest
  @JCStressMeta(ReadAgainstReplace.class)
  @State
  public static class Eras {
    private final ReadAgainstReplace race = new ReadAgainstReplace("eras");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protectLate();
    }

    @Actor
    public void writer() {
      race.replaceRepeatedly();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The reader is marked as stuck on the way, and rejoins with hazard pointers. */
  @JCStressTest
  @JCStressMeta(ReadAgainstReplace.class)
  @State
  public static class Anchor {
    private final ReadAgainstReplace race = new ReadAgainstReplace("anchor");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protectLate();
    }

    @Actor
    public void writer() {
      race.replaceRepeatedly();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /**
   * Scans come in quick succession, so the fence turns from asymmetric to full under the reader.
   */
  @JCStressTest
  @JCStressMeta(ReadAgainstReplace.class)
  @State
  public static class ChangingFence {
    private final ReadAgainstReplace race = new ReadAgainstReplace("hazard");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protectLate();
    }

    @Actor
    public void writer() {
      race.replaceRepeatedly();
    }

    @Arbiter
    public void close() {
      race.close();
    }
  }

  /** The reader lags, so the writer turns from epochs to the slots. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class EpochHazard {
    private final ReadAgainstFree race = new ReadAgainstFree("epoch-hazard");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protect();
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

  /** The raising of a count stands in for the store and the fence. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class RefCount {
    private final ReadAgainstFree race = new ReadAgainstFree("ref-count");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protect();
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

  /** The opening of the inbox stands in for the store, and the sealing for the scan. */
  @JCStressTest
  @JCStressMeta(ReadAgainstFree.class)
  @State
  public static class Hyaline {
    private final ReadAgainstFree race = new ReadAgainstFree("hyaline");

    @Actor
    public void reader(J_Result result) {
      result.r1 = race.protect();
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
