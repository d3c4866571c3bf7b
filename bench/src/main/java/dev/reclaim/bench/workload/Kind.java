package dev.reclaim.bench.workload;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import java.util.Locale;

/** The interface through which a structure is driven. */
public enum Kind {
  ORDERED_MAP(OrderedLongMap.class),
  MAP(LongMap.class),
  QUEUE(LongQueue.class),
  PRIORITY_QUEUE(LongPriorityQueue.class),
  ORDERED_BYTE_MAP(OrderedByteMap.class),
  BYTE_MAP(ByteMap.class),
  SHARED_WORD(SharedWord.class),
  ALLOCATOR(Blocks.class);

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
        type.getName() + " is not a LongMap, ByteMap, LongQueue or LongPriorityQueue");
  }

  /** Returns the name shared by the kinds that can be compared with this one. */
  public String family() {
    return (this == ORDERED_MAP ? MAP : this == ORDERED_BYTE_MAP ? BYTE_MAP : this).toString();
  }

  /** Tells whether this is a collection, and not a single mechanism measured by itself. */
  public boolean isCollection() {
    return isMap() || isQueue();
  }

  /** Tells whether it holds bytes, whose lengths the workload gives. */
  public boolean hasPayload() {
    return this == BYTE_MAP || this == ORDERED_BYTE_MAP || this == ALLOCATOR;
  }

  boolean isMap() {
    return isOrdered() || this == MAP || this == BYTE_MAP;
  }

  boolean isOrdered() {
    return this == ORDERED_MAP || this == ORDERED_BYTE_MAP;
  }

  /** Tells whether this is a stack, a queue or a priority queue. */
  public boolean isQueue() {
    return this == QUEUE || this == PRIORITY_QUEUE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
