package dev.reclaim.bench.catalog;

import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.bst.ExternalBstMap;
import dev.reclaim.structures.bst.InternalBstMap;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.structures.chunk.ChunkedListMap;
import dev.reclaim.structures.hash.FreezableHashMap;
import dev.reclaim.structures.list.LinkedListMap;
import dev.reclaim.structures.queue.ChunkPriorityQueue;
import dev.reclaim.structures.queue.MichaelScottQueue;
import dev.reclaim.structures.queue.TreiberStack;
import java.util.List;

/** Reclaim's structures, offered the way a plug-in offers its own. */
public final class OwnStructures implements StructureProvider {
  @Override
  public List<Structure<?>> structures() {
    return List.of(
        ordered("bplus-tree", "balanced tree of chunks; lock-free, O(log n)", BPlusTreeMap::new),
        ordered("chunked-list", "list of chunks; lock-free, O(n)", ChunkedListMap::new)
            .withLinearSearch(),
        ordered("linked-list", "Harris and Michael's list; lock-free, O(n)", LinkedListMap::new)
            .withLinearSearch(),
        ordered(
            "external-bst",
            "Ellen et al.'s tree, with keys in the leaves; lock-free, unbalanced",
            ExternalBstMap::new),
        ordered(
            "internal-bst",
            "Howley and Jones's tree, with one node a key; lock-free, unbalanced",
            InternalBstMap::new),
        Structure.offHeap(
            "hash-map",
            "resizable table of freezable buckets; lock-free",
            LongMap.class,
            FreezableHashMap::new),
        Structure.offHeap(
            "stack", "Treiber's stack; lock-free", LongQueue.class, TreiberStack::new),
        Structure.offHeap(
            "queue",
            "Michael and Scott's queue; lock-free",
            LongQueue.class,
            MichaelScottQueue::new),
        Structure.offHeap(
            "priority-queue",
            "chunk-based priority queue; lock-free",
            LongPriorityQueue.class,
            ChunkPriorityQueue::new));
  }

  private static Structure<OrderedLongMap> ordered(
      String name, String description, Structure.Factory<OrderedLongMap> factory) {
    return Structure.offHeap(name, description, OrderedLongMap.class, factory);
  }
}
