package dev.reclaim.internal.alloc;

/**
 * The {@linkplain SlabTable rank} from which a depot wants its free nodes back, so that new nodes
 * gather below it. There are three cases:
 *
 * <ul>
 *   <li>While the nodes in use are falling, the depot wants all. Nobody knows where the fall will
 *       end, and a node that is placed now may never be replaced again.
 *   <li>While they are level but leave much of the slabs free, it wants those that would not be
 *       needed if the nodes were packed.
 *   <li>Otherwise it wants none, and caches reuse whatever was freed last.
 * </ul>
 *
 * <p>Thread-safe in that every race is benign: the frontier decides only where nodes are placed.
 */
final class Frontier {
  static final long NONE = Long.MAX_VALUE;

  /** Less free memory than this is not worth gathering. */
  private static final int TOLERATED_BYTES = 256 << 10;

  /** Fewer nodes than this come and go by chance. They are large, so their spans empty anyway. */
  private static final int TOLERATED_NODES = 32;

  /** A fall is noticed in steps of this fraction of the nodes in use. */
  private static final int STEP_SHARE = 64;

  /** A fall is over once this many steps' worth of nodes were taken without a further step down. */
  private static final int PATIENCE_STEPS = 8;

  private final long tolerated;
  private volatile long rank = NONE;

  /** The most nodes in use since the last step down. */
  private long peak;

  private long patience;

  Frontier(int stride) {
    tolerated = Math.max(TOLERATED_NODES, TOLERATED_BYTES / stride);
  }

  long rank() {
    return rank;
  }

  /** Notes that nodes were taken from the depot, or if the number is negative, given back. */
  void update(int taken, long inUse, long resident) {
    long step = inUse / STEP_SHARE + tolerated;
    if (inUse > peak) {
      peak = inUse;
    } else if (inUse < peak - step) {
      peak = inUse;
      patience = PATIENCE_STEPS * step;
    }
    if (patience > 0 && taken > 0) {
      patience -= taken;
    }
    boolean sparse = resident > inUse + inUse / 4 + tolerated;
    long wanted = patience > 0 ? 0 : sparse ? inUse + inUse / 16 + tolerated : NONE;
    long current = rank;
    if (Math.abs(wanted - current) > Math.min(wanted, current) / 32) {
      rank = wanted;
    }
  }
}
