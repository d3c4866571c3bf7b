package dev.reclaim.bench.catalog;

import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.SelfAdjustingMap;
import dev.reclaim.structures.Structures;
import java.util.List;

/** Reclaim's structures, offered the way a plug-in offers its own. */
public final class OwnStructures implements StructureProvider {
  @Override
  public List<Structure<?>> structures() {
    return List.of(
        ordered(
            "bplus-tree", "balanced tree of chunks; lock-free, O(log n)", Structures::bplusTree),
        ordered("chunked-list", "list of chunks; lock-free, O(n)", Structures::chunkedList)
            .withLinearSearch(),
        ordered("linked-list", "Harris and Michael's list; lock-free, O(n)", Structures::linkedList)
            .withLinearSearch(),
        ordered(
            "external-bst",
            "Ellen et al.'s tree, with keys in the leaves; lock-free, unbalanced",
            Structures::externalBst),
        ordered(
            "internal-bst",
            "Howley and Jones's tree, with one node a key; lock-free, unbalanced",
            Structures::internalBst),
        ordered(
            "split-node-bst",
            "Howley's tree, whose updates copy a node; lock-free, unbalanced",
            Structures::splitNodeBst),
        Structure.offHeap(
                "splay-bst",
                "self-adjusting tree, with its agent on one more thread; lock-free",
                SelfAdjustingMap.class,
                Structures::splayBst)
            .withBackground(SelfAdjustingMap::startRestructuring),
        Structure.offHeap(
            "hash-map",
            "hash table that updates in place; lock-free",
            LongMap.class,
            Structures::hashMap),
        Structure.offHeap(
            "freezable-hash-map",
            "resizable table of freezable buckets; lock-free",
            LongMap.class,
            Structures::freezableHashMap),
        Structure.offHeap(
            "bytes-hash-map",
            "hash table of byte keys and values; lock-free",
            ByteMap.class,
            Structures::bytesHashMap),
        Structure.offHeap(
            "bytes-bplus-tree",
            "balanced tree of byte keys and values; lock-free, O(log n)",
            OrderedByteMap.class,
            Structures::bytesBplusTree),
        Structure.offHeap(
            "stack", "Treiber's stack; lock-free", LongQueue.class, Structures::stack),
        Structure.offHeap(
            "queue", "Michael and Scott's queue; lock-free", LongQueue.class, Structures::queue),
        Structure.offHeap(
            "priority-queue",
            "chunk-based priority queue; lock-free",
            LongPriorityQueue.class,
            Structures::priorityQueue));
  }

  private static Structure<OrderedLongMap> ordered(
      String name, String description, Structure.Factory<OrderedLongMap> factory) {
    return Structure.offHeap(name, description, OrderedLongMap.class, factory);
  }
}
