package dev.reclaim.bench.workload;

import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/** The keys of one workload. Immutable, and the same in every run. */
public final class Keys {
  private static final double ZIPF_EXPONENT = 0.99;
  private static final int MIN_DRAWS = 1 << 19;
  private static final int MAX_DRAWS = 1 << 24;
  private static final int STRETCH = 8192;

  // These differ so that the hottest keys are not also the first into a tree, and near its root.
  private static final long FILL_SEED = 0x2545F491;
  private static final long RANK_SEED = 0x5851F42D;

  final long range;

  /**
   * Zipf keys drawn ahead, a power of two of them, or none. Drawing one costs as much as a search;
   * reading them in order costs next to nothing.
   */
  final int[] draws;

  private final long count;
  private final boolean ascending;
  private final boolean fromTheTop;
  private final boolean sparse;
  private final boolean hashed;

  /** Chooses the keys for a structure of this kind. */
  public Keys(Workload workload, Kind kind, boolean linearSearch) {
    range = workload.keyRange(kind);
    draws =
        workload.distribution() == Distribution.ZIPF
            ? drawZipf(range, !workload.addsRecords())
            : new int[0];
    count = workload.keys();
    ascending = workload.distribution() == Distribution.ASCENDING || workload.addsRecords();
    // A byte map's keys are scattered when their numbers are spelled out.
    hashed = workload.addsRecords() && !kind.hasPayload();
    sparse =
        (workload.distribution() == Distribution.SPARSE || workload.ycsb() != null)
            && !kind.hasPayload();
    fromTheTop = linearSearch && !workload.mix().fills();
  }

  /** Returns the key with this number. Unless keys are hashed, their order is the numbers'. */
  long key(long number) {
    if (hashed) {
      return Scramble.bits(number) >>> 1; // Some peers take no negative key.
    }
    return sparse ? number << Integer.SIZE | Scramble.bits(number) >>> Integer.SIZE : number;
  }

  /** Returns the key that a fill inserts at this position. No two are the same. */
  long fillKey(long position) {
    return key(fillNumber(position));
  }

  private long fillNumber(long position) {
    if (!fromTheTop) {
      return ascending ? position : Scramble.shuffled(position, range, FILL_SEED);
    }
    // A fully shuffled fill of a list takes quadratic time. Shuffle one stretch of it at a time,
    // highest first, so that no search passes more than a stretch.
    long end = count - position / STRETCH * STRETCH;
    long low = Math.max(0, end - STRETCH) * range / count;
    long high = end * range / count;
    return low + Scramble.shuffled(position % STRETCH, high - low, FILL_SEED + end);
  }

  private static int[] drawZipf(long range, boolean scattered) {
    long wanted = Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, 4 * range));
    ZipfDistribution ranks =
        new ZipfDistribution(new Well19937c(RANK_SEED), (int) range, ZIPF_EXPONENT);
    int[] draws = new int[(int) Long.highestOneBit(wanted)];
    for (int i = 0; i < draws.length; i++) {
      int rank = ranks.sample() - 1;
      draws[i] = scattered ? (int) Scramble.shuffled(rank, range, RANK_SEED) : rank;
    }
    return draws;
  }
}
