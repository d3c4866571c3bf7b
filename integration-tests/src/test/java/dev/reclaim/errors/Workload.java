package dev.reclaim.errors;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.structures.Structures;
import dev.reclaim.structures.list.LinkedListMap;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Updates of one structure, checked against a model. After a call on the structure has returned, a
 * step neither allocates nor calls anything, so an error cannot leave the model behind.
 */
abstract class Workload {
  /** In entries or in bytes. It is never reached. */
  private static final long CAPACITY = 1 << 28;

  // What the model knows of a key or a value. It is UNKNOWN after an update of it has thrown.
  static final byte ABSENT = 0;
  static final byte PRESENT = 1;
  static final byte UNKNOWN = 2;

  int wrongAnswers;

  /** Makes one update. If it throws, later steps accept either outcome. */
  abstract void step();

  /** Adds an entry for a number that has none. This and {@link #take} do not mix with steps. */
  abstract void add(int number);

  /** Removes the number's entry, or from a queue the next one. Returns false if there is none. */
  abstract boolean take(int number);

  /** Compares the whole structure with the model, and empties it. */
  abstract void drain();

  /** Returns by how much the structure's own count was off when it was drained. */
  abstract long sizeError();

  abstract void close();

  /** Scrambles a number, so that the unbalanced trees stay shallow. */
  static long scramble(long number) {
    return number * 0x9e3779b97f4a7c15L;
  }

  /** Returns a way to make a workload for each factory of {@link Structures}, by its name. */
  static Map<String, Function<Reclaimer, Workload>> all() {
    Map<String, Function<Reclaimer, Workload>> all = new TreeMap<>();
    for (Method factory : Structures.class.getMethods()) {
      if (List.of(factory.getParameterTypes()).equals(List.of(Reclaimer.class, long.class))) {
        all.put(factory.getName(), reclaimer -> create(factory, reclaimer));
      }
    }
    return all;
  }

  private static Workload create(Method factory, Reclaimer reclaimer) {
    Object structure;
    try {
      structure = factory.invoke(null, reclaimer, CAPACITY);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(factory.getName(), e);
    }
    if (structure instanceof LongQueue queue) {
      return QueueWorkload.of(queue);
    } else if (structure instanceof LongPriorityQueue queue) {
      return QueueWorkload.of(queue);
    } else if (structure instanceof ByteMap map) {
      return MapWorkload.of(map);
    } else if (structure instanceof LinkedListMap list) {
      return MapWorkload.of(list, number -> -number); // The newest key is the quickest to find.
    }
    return MapWorkload.of((LongMap) structure, Workload::scramble);
  }
}
