package dev.reclaim.errors;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.structures.Structures;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Updates of one structure, checked against a model. After a call on the structure has returned, a
 * step neither allocates nor calls anything, so an error cannot leave the model behind.
 */
abstract class Workload {
  static final long CAPACITY = 100_000;

  // What the model knows of a key or a value. It is UNKNOWN after an update of it has thrown.
  static final byte ABSENT = 0;
  static final byte PRESENT = 1;
  static final byte UNKNOWN = 2;

  int wrongAnswers;

  /** Makes one update. If it throws, later steps accept either outcome. */
  abstract void step();

  /** Compares the whole structure with the model, and empties it. */
  abstract void drain();

  /** Returns by how much the structure's own count was off when it was drained. */
  abstract long sizeError();

  abstract void close();

  /** Scrambles a number, so that the unbalanced trees stay shallow. */
  static long scramble(long number) {
    return number * 0x9e3779b97f4a7c15L;
  }

  /** Returns a way to make a workload for each structure, by the structure's name. */
  static Map<String, Function<Reclaimer, Workload>> all() {
    Map<String, Function<Reclaimer, Workload>> all = new LinkedHashMap<>();
    all.put("stack", r -> QueueWorkload.of(Structures.stack(r, CAPACITY)));
    all.put("queue", r -> QueueWorkload.of(Structures.queue(r, CAPACITY)));
    all.put("linked-list", map(Structures::linkedList));
    all.put("external-bst", map(Structures::externalBst));
    all.put("internal-bst", map(Structures::internalBst));
    all.put("split-node-bst", map(Structures::splitNodeBst));
    all.put("splay-bst", map(Structures::splayBst));
    all.put("chunked-list", map(Structures::chunkedList));
    all.put("bplus-tree", map(Structures::bplusTree));
    all.put("hash-map", map(Structures::hashMap));
    all.put("priority-queue", r -> QueueWorkload.of(Structures.priorityQueue(r, CAPACITY)));
    return all;
  }

  private static Function<Reclaimer, Workload> map(BiFunction<Reclaimer, Long, LongMap> factory) {
    return reclaimer -> MapWorkload.of(factory.apply(reclaimer, CAPACITY));
  }
}
