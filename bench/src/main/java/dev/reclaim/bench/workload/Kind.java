package dev.reclaim.bench.workload;

import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedLongMap;
import java.util.Locale;

/** The interface through which a structure is driven. */
public enum Kind {
  ORDERED_MAP(OrderedLongMap.class),
  MAP(LongMap.class),
  QUEUE(LongQueue.class),
  PRIORITY_QUEUE(LongPriorityQueue.class);

  private final Class<?> type;

  Kind(Class<?> type) {
    this.type = type;
  }

  /** Returns the first kind that the type implements. */
  public static Kind of(Class<?> type) {
    for (Kind kind : values()) {
      if (kind.type.isAssignableFrom(type)) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        type.getName() + " is not a LongMap, OrderedLongMap, LongQueue or LongPriorityQueue");
  }

  /** Returns the name shared by the kinds that can be compared with this one. */
  public String family() {
    return isMap() ? MAP.toString() : toString();
  }

  boolean isMap() {
    return this == MAP || this == ORDERED_MAP;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
