package dev.reclaim.structures;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.Codec;
import dev.reclaim.collection.LongMap;
import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.bst.ExternalBstMap;
import dev.reclaim.structures.bst.InternalBstMap;
import dev.reclaim.structures.bst.SplayBstMap;
import dev.reclaim.structures.bst.SplitNodeBstMap;
import dev.reclaim.structures.chunk.BPlusTreeMap;
import dev.reclaim.structures.chunk.ChunkedListMap;
import dev.reclaim.structures.chunk.bytes.ByteTree;
import dev.reclaim.structures.hash.FreezableHashMap;
import dev.reclaim.structures.hash.segmented.ByteHashMap;
import dev.reclaim.structures.hash.segmented.SegmentedHashMap;
import dev.reclaim.structures.list.LinkedListMap;
import dev.reclaim.structures.queue.ChunkPriorityQueue;
import dev.reclaim.structures.queue.MichaelScottQueue;
import dev.reclaim.structures.queue.TreiberStack;
import dev.reclaim.structures.support.Capacity;
import dev.reclaim.structures.view.Views;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;

/**
 * Creates the structures. Each is off-heap, thread-safe and lock-free, works under any reclaimer,
 * and must be closed, by itself or with its reclaimer.
 *
 * <p>As in the JDK's concurrent collections, what a thread does before it stores a value
 * <i>happens-before</i> what another thread does after it has read or popped that value.
 *
 * <p>A capacity is a number of entries, from 1 to {@link #MAX_CAPACITY}, that the structure has
 * room for; it may take more. Nodes that are removed but not yet reclaimed take room too. Memory is
 * mapped as it is needed, so a generous capacity costs nothing and a tight one caps the memory.
 */
public final class Structures {
  /** The greatest capacity, 2<sup>30</sup> entries. */
  public static final long MAX_CAPACITY = Capacity.MAX;

  private Structures() {}

  /** Creates a B+tree: the ordered map to use unless there is a reason for another. */
  public static OrderedLongMap bplusTree(Reclaimer reclaimer, long capacity) {
    return new BPlusTreeMap(reclaimer, capacity);
  }

  /**
   * Creates a B+tree of byte strings, with keys of up to 4 KiB and values of up to 128 MiB.
   *
   * @param budgetBytes the most memory for its entries and its index, including what is removed but
   *     not yet reclaimed; removals may briefly take a sixteenth and 4 MiB more
   */
  public static OrderedByteMap bytesBplusTree(Reclaimer reclaimer, long budgetBytes) {
    return new ByteTree(reclaimer, budgetBytes);
  }

  /** Creates a list of chunks of entries. Operations take linear time. */
  public static OrderedLongMap chunkedList(Reclaimer reclaimer, long capacity) {
    return new ChunkedListMap(reclaimer, capacity);
  }

  /** Creates a Harris-Michael list. Operations take linear time. */
  public static OrderedLongMap linkedList(Reclaimer reclaimer, long capacity) {
    return new LinkedListMap(reclaimer, capacity);
  }

  /** Creates an unbalanced search tree with the entries in its leaves. Slow on sorted input. */
  public static OrderedLongMap externalBst(Reclaimer reclaimer, long capacity) {
    return new ExternalBstMap(reclaimer, capacity);
  }

  /** Creates an unbalanced search tree with an entry in every node. Slow on sorted input. */
  public static OrderedLongMap internalBst(Reclaimer reclaimer, long capacity) {
    return new InternalBstMap(reclaimer, capacity);
  }

  /** Creates an unbalanced search tree whose updates copy a node. Slow on sorted input. */
  public static OrderedLongMap splitNodeBst(Reclaimer reclaimer, long capacity) {
    return new SplitNodeBstMap(reclaimer, capacity);
  }

  /**
   * Creates a search tree that lifts its busiest keys and limits its height, once you {@linkplain
   * SelfAdjustingMap#startRestructuring start its agent}. Until then it is slow on sorted input.
   */
  public static SelfAdjustingMap splayBst(Reclaimer reclaimer, long capacity) {
    return new SplayBstMap(reclaimer, capacity);
  }

  /** Creates a hash map that updates in place, and grows and shrinks. */
  public static LongMap hashMap(Reclaimer reclaimer, long capacity) {
    return new SegmentedHashMap(reclaimer, capacity);
  }

  /** Creates a hash map that copies a bucket for each update. It is slower, and for comparison. */
  public static LongMap freezableHashMap(Reclaimer reclaimer, long capacity) {
    return new FreezableHashMap(reclaimer, capacity);
  }

  /**
   * Creates a hash map of byte strings, with keys of up to 65,535 bytes and values of up to 128
   * MiB.
   *
   * @param budgetBytes the most that the entries, the table and their garbage may take. Removals
   *     may draw on a reserve beyond it, of a sixteenth of the budget and 256 KiB.
   */
  public static ByteMap bytesHashMap(Reclaimer reclaimer, long budgetBytes) {
    return new ByteHashMap(reclaimer, budgetBytes);
  }

  /** Creates a Treiber stack: last in, first out. */
  public static LongQueue stack(Reclaimer reclaimer, long capacity) {
    return new TreiberStack(reclaimer, capacity);
  }

  /** Creates a Michael-Scott queue: first in, first out. */
  public static LongQueue queue(Reclaimer reclaimer, long capacity) {
    return new MichaelScottQueue(reclaimer, capacity);
  }

  /** Creates a chunk-based priority queue. */
  public static LongPriorityQueue priorityQueue(Reclaimer reclaimer, long capacity) {
    return new ChunkPriorityQueue(reclaimer, capacity);
  }

  /**
   * Returns a live view of a map, which boxes and refuses nulls. Its iterators are weakly
   * consistent and can be abandoned. Over an unordered map that this class did not create, each
   * copies all entries first.
   *
   * <p>As in {@code ConcurrentSkipListMap}, a function may be called again if its entry changes
   * meanwhile. A bulk removal of values or entries spares one that changed after it was judged.
   */
  public static ConcurrentMap<Long, Long> asConcurrentMap(LongMap map) {
    return Views.of(map);
  }

  /**
   * Returns a live view of a byte map through codecs, which is otherwise like {@link
   * #asConcurrentMap(LongMap)}. Each read decodes a new object. An update whose codec throws has
   * changed nothing, and a key of another type may cause a {@link ClassCastException}.
   */
  public static <K, V> ConcurrentMap<K, V> asConcurrentMap(
      ByteMap map, Codec<K> keys, Codec<V> values) {
    return Views.of(map, keys, values);
  }

  /**
   * Like {@link #asConcurrentMap(LongMap)}, for an ordered map. Navigation is weakly consistent, as
   * in {@link OrderedLongMap}, and the size of a sub-map is a scan.
   */
  public static ConcurrentNavigableMap<Long, Long> asNavigableMap(OrderedLongMap map) {
    return Views.of(map);
  }

  /**
   * Like {@link #asConcurrentMap(ByteMap, Codec, Codec)}, for an ordered map. The keys are in the
   * order of their bytes, which the view's comparator gives too.
   */
  public static <K, V> ConcurrentNavigableMap<K, V> asNavigableMap(
      OrderedByteMap map, Codec<K> keys, Codec<V> values) {
    return Views.of(map, keys, values);
  }
}
