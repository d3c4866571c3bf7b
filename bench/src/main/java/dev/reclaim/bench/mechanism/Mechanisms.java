package dev.reclaim.bench.mechanism;

import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import dev.reclaim.bench.workload.Blocks;
import dev.reclaim.bench.workload.SharedWord;
import java.util.List;

/** Reclaim's mechanisms, and what a Java program would otherwise use. */
public final class Mechanisms implements StructureProvider {
  @Override
  public List<Structure<?>> structures() {
    return List.of(
        Structure.offHeap(
            "guard",
            "borrows a guard, protects a node, reads it and returns the guard",
            SharedWord.class,
            (reclaimer, capacity) -> new ProtectedWord(reclaimer)),
        Structure.onHeap(
            "guarded",
            "takes a lease of a Guarded, which is Reclaim's and needs no reclaimer",
            SharedWord.class,
            GuardedWord::new),
        Structure.onHeap(
            "atomic-count",
            "retains and releases by an AtomicInteger",
            SharedWord.class,
            CountedWord::new),
        Structure.onHeap(
            "stamped-lock", "holds a StampedLock for reading", SharedWord.class, LockedWord::new),
        Structure.offHeap(
            "block-pool",
            "allocates a block and retires another, under one guard",
            Blocks.class,
            (reclaimer, budget) -> new PooledBlocks(reclaimer, budget, true)),
        Structure.offHeap(
            "node-pool",
            "the same with nodes, which all have the average length",
            Blocks.class,
            (reclaimer, budget) -> new PooledBlocks(reclaimer, budget, false)));
  }
}
