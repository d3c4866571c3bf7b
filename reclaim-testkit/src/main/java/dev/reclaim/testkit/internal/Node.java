package dev.reclaim.testkit.internal;

import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/** One life of a node, from allocation to freeing. Reusing the address starts another. */
final class Node extends Target {
  enum State {
    PRIVATE,
    PUBLISHED,
    RETIRED,
    FREED
  }

  /** A word of this node, while it was private, was set to name another private node. */
  private record Link(long address, Node target) {}

  private static final AtomicLong RETIREMENTS = new AtomicLong();

  final NodePool pool;

  /** The guard of the thread that the node is private to. It may be closed by now. */
  volatile CheckedGuard owner;

  private final Site allocated = new Site();
  private final List<Link> links = new ArrayList<>(0);
  private volatile State state = State.PRIVATE;
  private volatile long retirement = Long.MAX_VALUE;
  private @Nullable Site retired;
  private @Nullable Site freed;

  Node(NodePool pool, long address, int length, CheckedGuard owner) {
    super(address, length);
    this.pool = pool;
    this.owner = owner;
  }

  /** Returns the time by a clock that ticks at each retirement. */
  static long now() {
    return RETIREMENTS.get();
  }

  State state() {
    return state;
  }

  boolean isLive() {
    State seen = state;
    return seen == State.PRIVATE || seen == State.PUBLISHED;
  }

  boolean isPrivateTo(ThreadState thread) {
    return state == State.PRIVATE && owner.thread == thread;
  }

  boolean wasRetiredBy(long time) {
    return retirement <= time;
  }

  synchronized void link(long word, Node target) {
    links.add(new Link(word, target));
  }

  synchronized boolean hasLinks() {
    return !links.isEmpty();
  }

  /**
   * Marks this node as published, and returns the nodes that become reachable through it. That
   * follows the write that published it, so another thread may have retired it already.
   */
  synchronized List<Node> publish() {
    if (state == State.PRIVATE) {
      state = State.PUBLISHED;
    }
    List<Node> reachable = new ArrayList<>(links.size());
    for (Link link : links) {
      if (Ref.address(UnsafeApi.getLong(link.address)) == link.target.address) {
        reachable.add(link.target);
      }
    }
    links.clear();
    return reachable;
  }

  /** Marks this node as retired; returns false if it was retired or freed before. */
  synchronized boolean retire() {
    if (!isLive()) {
      return false;
    }
    retired = new Site();
    retirement = RETIREMENTS.incrementAndGet();
    state = State.RETIRED;
    return true;
  }

  synchronized void free() {
    freed = new Site();
    state = State.FREED;
  }

  @Override
  String name() {
    return String.format(
        Locale.ROOT,
        "node 0x%x of pool '%s' (%d bytes), which is %s",
        address,
        pool.name(),
        length,
        state.name().toLowerCase(Locale.ROOT));
  }

  @Override
  synchronized String history() {
    return allocated.describe("allocated")
        + (retired == null ? "" : retired.describe("retired"))
        + (freed == null ? "" : freed.describe("freed"));
  }
}
