package dev.reclaim.bench.peer;

import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jctools.maps.NonBlockingHashMapLong;

/** The on-heap collections that a Java program would otherwise use. */
public final class Peers implements StructureProvider {
  /** Stands for whichever of {@link #PRIORITY_QUEUES} is faster at the workload. */
  public static final String FASTEST_PRIORITY_QUEUE = "jdk-priority-queue";

  /** The names of the JDK's two ways to have a concurrent priority queue. */
  public static final List<String> PRIORITY_QUEUES =
      List.of("jdk-blocking-priority-queue", "jdk-skip-list-priority-queue");

  @Override
  public List<Structure<?>> structures() {
    return List.of(
        Structure.onHeap(
            "jdk-skip-list",
            "ConcurrentSkipListMap<Long, Long>; lock-free",
            OrderedLongMap.class,
            () -> new SkipListPeer(new ConcurrentSkipListMap<>())),
        Structure.sizedPeer(
            "jdk-hash-map",
            "ConcurrentHashMap<Long, Long>, sized for the entries; updates lock a bin",
            LongMap.class,
            size -> new MapPeer(new ConcurrentHashMap<>(room(size.entries())))),
        // A removed key keeps its slot, so the table needs room for the whole range of keys.
        Structure.sizedPeer(
            "jctools-hash-map",
            "NonBlockingHashMapLong<Long>, 4 slots an entry, for speed over space; lock-free",
            LongMap.class,
            size ->
                new JcToolsMapPeer(new NonBlockingHashMapLong<>(room(4 * size.entries()), false))),
        Structure.onHeap(
            "lock-coupling-tree",
            "B+tree of long arrays, with a read-write lock in each node",
            OrderedLongMap.class,
            LockCouplingTree::new),
        Structure.onHeap(
            "jdk-bytes-skip-list",
            "ConcurrentSkipListMap<byte[], byte[]>; lock-free",
            OrderedByteMap.class,
            BytesSkipListPeer::new),
        Structure.sizedPeer(
            "jdk-bytes-hash-map",
            "ConcurrentHashMap of byte arrays, sized for the entries, hashing by words; updates lock a bin",
            ByteMap.class,
            size -> new BytesHashMapPeer(room(size.entries()))),
        Structure.onHeap(
            "jdk-queue", "ConcurrentLinkedQueue<Long>; lock-free", LongQueue.class, QueuePeer::new),
        Structure.sizedPeer(
            PRIORITY_QUEUES.get(0),
            "PriorityBlockingQueue, sized for the entries; one lock",
            LongPriorityQueue.class,
            size -> new HeapQueuePeer(room(size.entries() * 5 / 4))),
        Structure.onHeap(
            PRIORITY_QUEUES.get(1),
            "ConcurrentSkipListMap with pollFirstEntry; lock-free",
            LongPriorityQueue.class,
            SkipListQueuePeer::new));
  }

  /** Returns a size that the collections' constructors accept. */
  static int room(long entries) {
    return (int) Math.min(entries, 1 << 29);
  }
}
