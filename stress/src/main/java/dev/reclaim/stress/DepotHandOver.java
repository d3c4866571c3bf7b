package dev.reclaim.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.PoolExhaustedException;
import java.util.HashSet;
import java.util.Set;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZI_Result;

/**
 * Two threads take nodes from the depot and give them back; the pool is too small for caching. One
 * holds two at a time and returns the upper one first, which is the pattern of ABA. The results say
 * whether each had its nodes to itself, and how many different nodes the pool has afterwards.
 */
@JCStressTest
@Outcome(id = "true, true, 3", expect = ACCEPTABLE, desc = "Each node had one owner at a time")
@Outcome(expect = FORBIDDEN, desc = "A node had two owners, took a late write, or was lost")
@State
public class DepotHandOver {
  private static final int CAPACITY = 3;
  private static final int ROUNDS = 4;

  private final Fixture fixture = new Fixture("epoch", CAPACITY);

  /** Puts every node in the depot. */
  public DepotHandOver() {
    try (Guard guard = fixture.nodes.enter()) {
      takeAll(guard).forEach(node -> guard.discard(fixture.nodes, node));
    }
  }

  @Actor
  public void one(ZZI_Result result) {
    result.r1 = takeAndGive(1);
  }

  @Actor
  public void two(ZZI_Result result) {
    result.r2 = takeAndGive(2);
  }

  private boolean takeAndGive(int count) {
    boolean alone = true;
    long[] owned = new long[count];
    try (Guard guard = fixture.nodes.enter()) {
      fixture.start.meet();
      for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < count; i++) {
          owned[i] = guard.allocate(fixture.nodes);
          Memory.setPlain(owned[i] + Fixture.PAYLOAD, count);
        }
        for (long node : owned) {
          alone &= Memory.getVolatile(node + Fixture.PAYLOAD) == count;
          guard.discard(fixture.nodes, node);
        }
      }
    }
    return alone;
  }

  @Arbiter
  public void count(ZZI_Result result) {
    try (Guard guard = fixture.nodes.enter()) {
      result.r3 = takeAll(guard).size();
    } catch (PoolExhaustedException lost) {
      result.r3 = -1;
    }
    if (result.r3 == CAPACITY) { // Closing walks the free lists, and a broken one may have a cycle.
      fixture.reclaimer.close();
    }
  }

  private Set<Long> takeAll(Guard guard) {
    Set<Long> nodes = new HashSet<>();
    for (int i = 0; i < CAPACITY; i++) {
      nodes.add(guard.allocate(fixture.nodes));
    }
    return nodes;
  }
}
