package dev.reclaim.testkit.internal;

import dev.reclaim.NodePool;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A slab or a root, with the latest life of each node in it. */
final class Region {
  final NodePool pool;
  final long start;
  final long end;
  private final int stride;
  private final AtomicReferenceArray<Node> nodes;
  private final @Nullable Target root;

  private Region(NodePool pool, long start, long bytes, int stride, int nodes) {
    this.pool = pool;
    this.start = start;
    this.end = start + bytes;
    this.stride = stride;
    this.nodes = new AtomicReferenceArray<>(nodes);
    this.root = stride == 0 ? new Root(pool, start, (int) bytes) : null;
  }

  static Region slab(NodePool pool, long firstNode, long nodes, int stride) {
    return new Region(pool, firstNode, nodes * stride, stride, Math.toIntExact(nodes));
  }

  static Region root(NodePool pool, long address, int bytes) {
    return new Region(pool, address, (bytes + 7L) & -Long.BYTES, 0, 0);
  }

  /** Returns the root, or else what {@link #nodeAround} returns. */
  @Nullable Target targetAround(long address) {
    return root != null ? root : nodeAround(address);
  }

  /** Returns the node at or just before the address, or null if none was ever allocated there. */
  @Nullable Node nodeAround(long address) {
    return root != null ? null : nodes.get(indexOf(address));
  }

  void put(Node node) {
    nodes.set(indexOf(node.address), node);
  }

  Stream<Node> nodes() {
    return IntStream.range(0, nodes.length()).mapToObj(nodes::get).filter(Objects::nonNull);
  }

  private int indexOf(long address) {
    return (int) ((address - start) / stride);
  }

  private static final class Root extends Target {
    private final NodePool pool;

    Root(NodePool pool, long address, int length) {
      super(address, length);
      this.pool = pool;
    }

    @Override
    String name() {
      return "a root of pool '" + pool.name() + "' (" + length + " bytes)";
    }
  }
}
