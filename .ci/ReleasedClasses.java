import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.bst.ExternalBstMap;
import dev.reclaim.structures.bst.InternalBstMap;
import dev.reclaim.structures.bst.SplayBstMap;
import dev.reclaim.structures.bst.SplitNodeBstMap;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.structures.chunk.ChunkedListMap;
import dev.reclaim.structures.hash.FreezableHashMap;
import dev.reclaim.structures.list.LinkedListMap;
import dev.reclaim.structures.queue.ChunkPriorityQueue;
import dev.reclaim.structures.queue.MichaelScottQueue;
import dev.reclaim.structures.queue.TreiberStack;

/**
 * Uses every public constructor of the release's structures, which a program on the class path can
 * reach although no module exports them. It is compiled against the release and run against today's
 * jars. Each class must still implement its interface, which japicmp has compared.
 */
final class ReleasedClasses {
  public static void main(String[] args) throws Exception {
    try (Reclaimer reclaimer = Reclaimer.create("hazard")) {
      OrderedLongMap[] ordered = {
        new BPlusTreeMap(reclaimer, 10),
        new BPlusTreeMap(reclaimer, 10, 16),
        new ChunkedListMap(reclaimer, 10),
        new ChunkedListMap(reclaimer, 10, 16),
        new LinkedListMap(reclaimer, 10),
        new ExternalBstMap(reclaimer, 10),
        new InternalBstMap(reclaimer, 10),
        new SplitNodeBstMap(reclaimer, 10),
        new SplayBstMap(reclaimer, 10)
      };
      for (OrderedLongMap map : ordered) {
        check(map.put(1, 2) && map.first((key, value) -> check(value == 2, map)), map);
      }
      LongMap hash = new FreezableHashMap(reclaimer, 10);
      check(hash.put(1, 2) && hash.getOrDefault(1, 0) == 2, hash);
      LongQueue[] queues = {new TreiberStack(reclaimer, 10), new MichaelScottQueue(reclaimer, 10)};
      for (LongQueue queue : queues) {
        queue.push(2);
        check(queue.pop(value -> check(value == 2, queue)), queue);
      }
      LongPriorityQueue pairs = new ChunkPriorityQueue(reclaimer, 10);
      pairs.push(1, 2);
      check(pairs.pop((priority, value) -> check(value == 2, pairs)), pairs);
      try (SplayBstMap splay = new SplayBstMap(reclaimer, 10)) {
        check(splay.restructurer().doWork() == 0, splay);
      }
    }
  }

  private static void check(boolean holds, Object structure) {
    if (!holds) {
      throw new AssertionError("a wrong answer from " + structure.getClass());
    }
  }
}
