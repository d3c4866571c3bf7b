package dev.reclaim.stress.soak;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.Structures;
import java.util.List;
import java.util.function.BiFunction;

/** A structure, with the traffic that suits it. */
record Kind(String name, BiFunction<Reclaimer, Shape, Traffic> traffic) {
  static final List<Kind> ALL =
      List.of(
          map("linked-list", Structures::linkedList),
          map("external-bst", Structures::externalBst),
          map("internal-bst", Structures::internalBst),
          map("split-node-bst", Structures::splitNodeBst),
          map("splay-bst", Structures::splayBst),
          map("chunked-list", Structures::chunkedList),
          map("bplus-tree", Structures::bplusTree),
          map("hash-map", Structures::hashMap),
          new Kind(
              "stack", (r, s) -> new QueueTraffic(Structures.stack(r, s.capacity()), s, false)),
          new Kind("queue", (r, s) -> new QueueTraffic(Structures.queue(r, s.capacity()), s, true)),
          new Kind(
              "priority-queue",
              (r, s) -> new PriorityTraffic(Structures.priorityQueue(r, s.capacity()), s)),
          new Kind("blocks", BlockTraffic::new));

  private static Kind map(String name, BiFunction<Reclaimer, Long, LongMap> factory) {
    return new Kind(name, (r, s) -> new MapTraffic(factory.apply(r, s.capacity()), s));
  }
}
