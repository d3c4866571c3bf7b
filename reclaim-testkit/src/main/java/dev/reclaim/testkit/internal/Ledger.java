package dev.reclaim.testkit.internal;

import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.OwnershipException.Kind;
import dev.reclaim.testkit.internal.Node.State;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * Follows each node through its life: private to the thread that allocated it, published by a write
 * that links it, retired by the one thread that unlinked it, and freed. The rules are those of
 * Törnqvist, <i>Finding Patterns in Lock-Free Algorithms</i>, enforced at run time.
 *
 * <p>Memory is untyped, so publication is inferred: the owner writes the node's address, with any
 * marks, to a root or a published node, or to a private node that is published later.
 */
final class Ledger {
  /** Fills freed nodes. As an address it is aligned, and lies in no pool. */
  static final long POISON = 0xdeadf4eedeadf4e8L;

  /** Fills fresh nodes, whose contents are undefined. */
  static final long UNINITIALIZED = 0xbaadf00dbaadf008L;

  /** Filling stops here, so that the pages of huge nodes stay untouched. */
  private static final int MAX_FILL = 1 << 16;

  private static final int LEAKS_SHOWN = 3;

  final AddressSpace space = new AddressSpace();

  void allocated(NodePool pool, long address, int length, CheckedGuard guard) {
    Region slab = Objects.requireNonNull(space.regionAround(address));
    Node previous = slab.nodeAround(address);
    if (previous != null && previous.state() != State.FREED) {
      throw new AssertionError(
          "The pool gave a second owner to " + previous.name() + previous.history());
    }
    fill(address, length, UNINITIALIZED);
    slab.put(new Node(pool, address, length, guard));
  }

  /** Notes what the thread read, so that copying a stale word is not taken for publication. */
  void loaded(long value) {
    ThreadState thread = ThreadState.current();
    long address = Ref.address(value);
    if (thread.accessIsShared && !thread.guards.isEmpty() && space.regionAround(address) != null) {
      thread.seen.add(address);
    }
  }

  void written(long address, long value) {
    Node target = space.nodeAt(Ref.address(value));
    ThreadState thread = ThreadState.current();
    if (target == null || !target.isPrivateTo(thread)) {
      return;
    }
    Node holder = space.nodeAround(address);
    if (holder != null && holder.isPrivateTo(thread)) {
      holder.link(address, target);
    } else {
      publish(List.of(target), thread);
    }
  }

  /** Follows the references that a copy took from one of the thread's private nodes. */
  void copied(long from, long to, int bytes) {
    Node source = space.nodeAround(from);
    if (source != null && source.isPrivateTo(ThreadState.current()) && source.hasLinks()) {
      long end = to + bytes - Long.BYTES;
      for (long word = (to + Long.BYTES - 1) & -Long.BYTES; word <= end; word += Long.BYTES) {
        written(word, UnsafeApi.getLong(word));
      }
    }
  }

  /**
   * Publishes the nodes and those that they name. If the thread has read a node's address from
   * shared memory, the word it wrote may be a copy from the address's earlier life, such as a
   * unique null. That node gets the benefit of the doubt until the operation ends.
   */
  private static void publish(List<Node> nodes, ThreadState thread) {
    Deque<Node> reached = new ArrayDeque<>(nodes);
    while (!reached.isEmpty()) {
      Node node = reached.remove();
      if (thread.seen.contains(node.address)) {
        thread.doubtful.add(node);
      } else {
        reached.addAll(node.publish());
      }
    }
  }

  /** The thread's outermost guard is being closed or refreshed. */
  void operationEnded(ThreadState thread) {
    if (!thread.seen.isEmpty()) {
      thread.seen.clear();
      publish(thread.doubtful.stream().filter(Node::isLive).toList(), thread);
      thread.doubtful.clear();
    }
  }

  /**
   * Describes a slot that has just been filled.
   *
   * @param start the {@linkplain Node#now time} at which the call began
   * @param safeIfRetired whether the scheme vouches for a node that was retired by then
   */
  Slot slotFor(long reference, long start, boolean safeIfRetired, CheckedGuard guard) {
    long address = Ref.address(reference);
    Node node = space.nodeAt(address);
    boolean late = node != null && node.wasRetiredBy(start);
    boolean kept = node != null && (late ? safeIfRetired : node.state() == State.PUBLISHED);
    boolean suspect = node != null && !kept && !node.isLive();
    // Most slots are never reported, and a stack for each would slow every search.
    Site filled = suspect || guard.thread.tracesSlots ? new Site() : guard.borrowed.later();
    return new Slot(address, kept ? node : null, late && !kept ? node : null, filled);
  }

  void retiring(NodePool pool, long address) {
    Node node = nodeOf(pool, address, "retire");
    if (!node.retire()) {
      Kind kind = node.wasRetiredBy(Node.now()) ? Kind.DOUBLE_RETIRE : Kind.USE_AFTER_FREE;
      throw Breach.of(kind, "retire of ", node);
    }
  }

  void discarding(NodePool pool, long address) {
    Node node = nodeOf(pool, address, "discard");
    @Nullable Kind broken =
        switch (node.state()) {
          case PRIVATE -> null;
          case PUBLISHED -> Kind.DISCARD_AFTER_PUBLICATION;
          case RETIRED -> Kind.DOUBLE_RETIRE;
          case FREED -> Kind.USE_AFTER_FREE;
        };
    if (broken != null) {
      throw Breach.of(broken, "discard of ", node);
    }
  }

  void freeing(NodePool pool, long address) {
    Node node = nodeOf(pool, address, "free");
    if (node.state() == State.FREED) {
      throw Breach.of(Kind.USE_AFTER_FREE, "second free of ", node);
    }
    ThreadState thread = ThreadState.current();
    if (node.state() == State.RETIRED && thread.tearingDown.contains(pool)) {
      throw Breach.of(Kind.DOUBLE_RETIRE, "free in a teardown of ", node);
    }
    thread.freeing.add(node);
  }

  void freed() {
    ThreadState thread = ThreadState.current();
    Node node = thread.freeing.remove(thread.freeing.size() - 1);
    node.free();
    fill(node.address, node.length, POISON);
    OwnershipException breach = thread.breachInCallback;
    if (breach != null) {
      thread.breachInCallback = null;
      throw breach;
    }
  }

  void releasing(NodePool pool, boolean withReclaimer) {
    ThreadState.current().tearingDown.remove(pool);
    List<Region> regions = space.remove(region -> region.pool.equals(pool));
    List<Node> leaked = regions.stream().flatMap(Region::nodes).filter(Node::isLive).toList();
    if (!withReclaimer && !leaked.isEmpty()) {
      StringBuilder report = new StringBuilder();
      report.append(leaked.size()).append(" still allocated when pool '");
      report.append(pool.name()).append("' was closed, such as");
      leaked.stream()
          .limit(LEAKS_SHOWN)
          .forEach(node -> report.append('\n').append(node.name()).append(node.history()));
      throw new OwnershipException(Kind.LEAK, report.toString());
    }
  }

  Node nodeOf(NodePool pool, long address, String action) {
    Node node = space.nodeAround(address);
    if (node == null || node.address != address || !node.pool.equals(pool)) {
      throw Breach.of(
          Kind.NOT_A_NODE,
          action
              + " of 0x"
              + Long.toHexString(address)
              + ", where no node of pool '"
              + pool.name()
              + "' starts"
              + (node == null ? "" : "; it points into " + node.name()),
          node == null ? "" : node.history());
    }
    return node;
  }

  private static void fill(long address, int bytes, long pattern) {
    for (int offset = 0; offset < Math.min(bytes, MAX_FILL); offset += Long.BYTES) {
      UnsafeApi.putLong(address + offset, pattern);
    }
  }
}
