package dev.reclaim.structures.queue.priority;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.structures.support.Backoff;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.support.PoolFamily;
import dev.reclaim.structures.support.Preload;
import java.util.Objects;
import java.util.function.LongFunction;
import org.agrona.BitUtil;
import org.agrona.collections.LongLongConsumer;

/**
 * The operations of {@code ChunkPriorityQueue}, whose class comment gives the design. They put
 * together a {@link RangeList} of {@linkplain PairChunk chunks} and its {@link RangeIndex}.
 */
public class ChunkBasedQueue implements LongPriorityQueue {
  /** Room for the garbage and the cached nodes of a small queue. */
  private static final int SPARE_CHUNKS = 256;

  static {
    Preload.classes(
        Backoff.class,
        PairChunk.class,
        PairChunkStatus.class,
        PriorityRange.class,
        PushTarget.class,
        RangeIndex.class,
        SortedPairs.class);
  }

  private final NodePool chunks;
  private final NodePool ranges;
  private final RangeList list;
  private final PairChunkShape shape;

  /** Creates an empty queue with room for at least {@code capacity} pairs. */
  protected ChunkBasedQueue(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, PairChunkShape.DEFAULT, keys -> new BPlusTreeMap(reclaimer, keys));
  }

  ChunkBasedQueue(
      Reclaimer reclaimer,
      long capacity,
      PairChunkShape shape,
      LongFunction<OrderedLongMap> index) {
    long count = Capacity.check("a priority queue", capacity) / shape.minEntries() + SPARE_CHUNKS;
    this.shape = shape;
    OrderedLongMap indexMap = index.apply(count);
    PoolFamily family = new PoolFamily();
    try {
      // Emptying the queue replaces each chunk at most once, with at most two new ones. So the
      // reserves are enough for that, even while a stalled thread keeps all the garbage from being
      // freed.
      chunks =
          family.add(
              reclaimer
                  .pool("priority-queue chunks", PairChunk.size(shape), count)
                  .reserve(2 * count)
                  .alignment(BitUtil.CACHE_LINE_LENGTH));
      ranges =
          family.add(
              reclaimer.pool("priority-queue ranges", PriorityRange.SIZE, count).reserve(count));
      list = new RangeList(chunks, ranges, new RangeIndex(indexMap, ranges), shape);
    } catch (RuntimeException | Error e) {
      family.abandon();
      indexMap.close();
      throw e;
    }
  }

  @Override
  public void push(long priority, long value) {
    try (Guard guard = chunks.enter()) {
      PushTarget target = guard.local(PushTarget.LOCAL);
      do {
        list.find(guard, priority, target);
      } while (!PairChunk.tryAdd(target.chunk, shape, priority, value)
          && !pushByReplacing(guard, target, priority, value));
    }
  }

  @Override
  public boolean pop(LongLongConsumer sink) {
    return deliverLeast(/* take= */ true, sink);
  }

  @Override
  public boolean peek(LongLongConsumer sink) {
    return deliverLeast(/* take= */ false, sink);
  }

  @Override
  public void close() {
    chunks.close(list::free, ranges);
  }

  private boolean pushByReplacing(Guard guard, PushTarget target, long priority, long value) {
    SortedPairs pairs = guard.local(SortedPairs.LOCAL);
    PairChunk.copy(target.chunk, PairChunk.freeze(target.chunk), pairs);
    pairs.insert(priority, value);
    return list.replace(guard, target.range, target.chunk, pairs, /* reserve= */ false);
  }

  private boolean deliverLeast(boolean take, LongLongConsumer sink) {
    Objects.requireNonNull(sink, "sink");
    long priority = 0;
    long value = 0;
    boolean copied = false;
    try (Guard guard = chunks.enter()) {
      long entry = findLeast(guard, take);
      if (entry == NULL) {
        return false;
      }
      priority = PairChunk.priority(entry);
      value = PairChunk.value(entry);
      copied = true;
    } catch (StackOverflowError | OutOfMemoryError error) {
      // A pair that has left the queue must reach the sink, even if closing the guard fails.
      if (!copied) {
        throw error;
      }
    }
    sink.accept(priority, value);
    return true;
  }

  /** Returns an entry of least priority, whose chunk is protected; or null if there is none. */
  private long findLeast(Guard guard, boolean take) {
    int losses = 0;
    while (true) {
      long range = list.first(guard);
      long chunk = list.chunkOf(guard, range);
      if (chunk == NULL) {
        continue;
      }
      long status = PairChunk.status(chunk);
      if (!PairChunk.isEmpty(chunk, status)) {
        long entry = take ? tryTake(guard, range, chunk, status) : PairChunk.least(chunk, status);
        if (entry != NULL) {
          return entry;
        }
        Backoff.pause(losses++);
      } else if (PairChunk.next(chunk) == NULL) {
        return NULL;
      } else if (PairChunk.isEmpty(chunk, PairChunk.freeze(chunk))) {
        list.dropFirst(guard, range, chunk);
      }
    }
  }

  /** Takes the first chunk's least entry; returns null if another thread got in the way. */
  private long tryTake(Guard guard, long range, long chunk, long status) {
    if (PairChunkStatus.isOpen(status)) {
      return PairChunk.takeByTicket(chunk);
    }
    if (!PairChunkStatus.isFrozen(status)
        && Long.bitCount(PairChunkStatus.buffered(status)) < shape.crowd()) {
      return PairChunk.takeByCas(chunk, status);
    }
    return takeByReplacing(guard, range, chunk);
  }

  private long takeByReplacing(Guard guard, long range, long chunk) {
    long status = PairChunk.freeze(chunk);
    long least = PairChunk.least(chunk, status);
    if (least == NULL) {
      return NULL;
    }
    SortedPairs pairs = guard.local(SortedPairs.LOCAL);
    PairChunk.copy(chunk, PairChunk.without(chunk, status, least), pairs);
    return list.replace(guard, range, chunk, pairs, /* reserve= */ true) ? least : NULL;
  }
}
