package dev.reclaim.structures.queue;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.structures.support.Capacity;
import java.util.Objects;
import java.util.function.LongFunction;
import org.agrona.BitUtil;
import org.agrona.collections.LongLongConsumer;

/**
 * The lock-free priority queue of Braginsky, Cohen and Petrank, <i>CBPQ: High Performance Lock-Free
 * Priority Queue</i>.
 *
 * <p>The entries are in a {@linkplain ChunkList list} of {@linkplain Chunk chunks}, and no priority
 * in a chunk exceeds any in the next. A pop takes from the first chunk's sorted run by
 * fetch-and-add. A push finds its chunk through an {@linkplain RangeIndex index} and claims a slot
 * of the chunk's buffer by fetch-and-add. A chunk whose buffer is used up is frozen, and replaced
 * by one or two sorted ones.
 *
 * <p>An update linearizes at its change to a chunk's {@link Status} or, if it replaces the chunk,
 * at that CAS. A peek, or a pop that finds nothing, linearizes at its read of the status; if the
 * chunk had been replaced by then, just before it was.
 *
 * <p>The paper rebuilds the first chunk for every push into its range. Here pops look in the buffer
 * too, and fall back to a CAS while it holds anything. Whoever replaces a chunk builds its own push
 * or pop into the replacement, so each replacement completes an operation.
 */
public final class ChunkPriorityQueue implements LongPriorityQueue {
  /** Room for the garbage and the cached nodes of a small queue. */
  private static final int SPARE_CHUNKS = 256;

  private final NodePool chunks;
  private final NodePool ranges;
  private final ChunkList list;
  private final ChunkShape shape;

  /** Creates an empty queue with room for at least {@code capacity} pairs. */
  public ChunkPriorityQueue(Reclaimer reclaimer, long capacity) {
    this(reclaimer, capacity, ChunkShape.DEFAULT, keys -> new BPlusTreeMap(reclaimer, keys));
  }

  ChunkPriorityQueue(
      Reclaimer reclaimer, long capacity, ChunkShape shape, LongFunction<OrderedLongMap> index) {
    long count = Capacity.check("a priority queue", capacity) / shape.minEntries() + SPARE_CHUNKS;
    this.shape = shape;
    // Pops replace each chunk once at most, by two at most. So the reserves let them empty the
    // queue even while a stalled thread keeps all the garbage from being freed.
    chunks =
        reclaimer
            .pool("priority-queue chunks", Chunk.size(shape), count)
            .reserve(2 * count)
            .alignment(BitUtil.CACHE_LINE_LENGTH)
            .build();
    ranges = reclaimer.pool("priority-queue ranges", Range.SIZE, count).reserve(count).build();
    list = new ChunkList(chunks, ranges, new RangeIndex(index.apply(count), ranges), shape);
  }

  @Override
  public void push(long priority, long value) {
    try (Guard guard = chunks.enter()) {
      Position position = guard.local(Position.LOCAL);
      do {
        list.find(guard, priority, position);
      } while (!Chunk.tryAdd(position.chunk, shape, priority, value)
          && !pushByReplacing(guard, position, priority, value));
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

  private boolean pushByReplacing(Guard guard, Position position, long priority, long value) {
    SortedPairs pairs = guard.local(SortedPairs.LOCAL);
    Chunk.copy(position.chunk, Chunk.freeze(position.chunk), pairs);
    pairs.insert(priority, value);
    return list.replace(guard, position.range, position.chunk, pairs, /* reserve= */ false);
  }

  private boolean deliverLeast(boolean take, LongLongConsumer sink) {
    Objects.requireNonNull(sink, "sink");
    long priority;
    long value;
    try (Guard guard = chunks.enter()) {
      long entry = findLeast(guard, take);
      if (entry == NULL) {
        return false;
      }
      priority = Chunk.priority(entry);
      value = Chunk.value(entry);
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
      long status = Chunk.status(chunk);
      if (!Chunk.isEmpty(chunk, status)) {
        long entry = take ? tryTake(guard, range, chunk, status) : Chunk.least(chunk, status);
        if (entry != NULL) {
          return entry;
        }
        Backoff.pause(losses++);
      } else if (Chunk.next(chunk) == NULL) {
        return NULL;
      } else if (Chunk.isEmpty(chunk, Chunk.freeze(chunk))) {
        list.dropFirst(guard, range, chunk);
      }
    }
  }

  /** Takes the first chunk's least entry; returns null if another thread got in the way. */
  private long tryTake(Guard guard, long range, long chunk, long status) {
    if (Status.isOpen(status)) {
      return Chunk.takeByTicket(chunk);
    }
    if (!Status.isFrozen(status) && Long.bitCount(Status.buffered(status)) < shape.crowd()) {
      return Chunk.takeByCas(chunk, status);
    }
    return takeByReplacing(guard, range, chunk);
  }

  private long takeByReplacing(Guard guard, long range, long chunk) {
    long status = Chunk.freeze(chunk);
    long least = Chunk.least(chunk, status);
    if (least == NULL) {
      return NULL;
    }
    SortedPairs pairs = guard.local(SortedPairs.LOCAL);
    Chunk.copy(chunk, Chunk.without(chunk, status, least), pairs);
    return list.replace(guard, range, chunk, pairs, /* reserve= */ true) ? least : NULL;
  }
}
