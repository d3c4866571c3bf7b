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

  private Region(NodePool pool, long start, long bytes, int stride, int nodes) {
    this.pool = pool;
    this.start = start;
    this.end = start + bytes;
    this.stride = stride;
    this.nodes = new AtomicReferenceArray<>(nodes);
  }

  static Region slab(NodePool pool, long firstNode, long nodes, int stride) {
    return new Region(pool, firstNode, nodes * stride, stride, Math.toIntExact(nodes));
  }

  static Region root(NodePool pool, long address, int bytes) {
    return new Region(pool, address, (bytes + 7L) & -Long.BYTES, 0, 0);
  }

  boolean isRoot() {
    return stride == 0;
  }

  /** Returns the node at or just before the address, or null if none was ever allocated there. */
  @Nullable Node nodeAround(long address) {
    return isRoot() ? null : nodes.get(indexOf(address));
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
}
