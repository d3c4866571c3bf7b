package dev.reclaim.stress.soak;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.structures.Structures;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** A structure, with the traffic that suits it. */
record Kind(String name, BiFunction<Reclaimer, Shape, Traffic> traffic) {
  /** Blocks, and every factory of {@link Structures}, so that none can be left out. */
  static final List<Kind> ALL =
      Stream.concat(Stream.of(new Kind("blocks", BlockTraffic::new)), structures()).toList();

  private static Stream<Kind> structures() {
    List<Class<?>> parameters = List.of(Reclaimer.class, long.class);
    return Stream.of(Structures.class.getMethods())
        .filter(factory -> List.of(factory.getParameterTypes()).equals(parameters))
        .sorted(Comparator.comparing(Method::getName))
        .map(factory -> new Kind(factory.getName(), (r, shape) -> create(factory, r, shape)));
  }

  private static Traffic create(Method factory, Reclaimer reclaimer, Shape shape) {
    boolean ofBytes = ByteMap.class.isAssignableFrom(factory.getReturnType());
    Object structure;
    try {
      structure = factory.invoke(null, reclaimer, ofBytes ? shape.budget() : shape.capacity());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot create " + factory.getName(), e);
    }
    if (structure instanceof LongQueue queue) {
      return new QueueTraffic(queue, shape, !factory.getName().equals("stack"));
    } else if (structure instanceof LongPriorityQueue queue) {
      return new PriorityTraffic(queue, shape);
    } else if (structure instanceof ByteMap map) {
      return new MapTraffic(new EncodedMap(map), shape);
    }
    return new MapTraffic((LongMap) structure, shape);
  }
}
