package dev.reclaim.hazard;

import dev.reclaim.NodePool;
import dev.reclaim.Ref;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where pass the buck leaves a node that one post is guarding.
 *
 * <p>The paper's cell is a double-width (value, version). Ours is one reference to an immutable
 * {@link Content}, which fits a 64-bit CAS, and its identity is the version. Every change installs
 * a new object, emptying included, and the garbage collector cannot reuse an object while a thread
 * still holds it to compare against. So the version cannot wrap at all, however long a thread
 * sleeps. Only a change allocates, and that needs a node to be guarded as it is liberated.
 */
final class HandOffCell {
  private static final int MAX_ATTEMPTS = 3;

  private final AtomicReference<Content> content = new AtomicReference<>(Content.empty());
  private final LongSupplier post;

  HandOffCell(LongSupplier post) {
    this.post = post;
  }

  Content content() {
    return Objects.requireNonNull(content.get());
  }

  long posted() {
    return post.getAsLong();
  }

  boolean tryEmpty(Content seen) {
    return content.compareAndSet(seen, Content.empty());
  }

  /**
   * Leaves a posted node in the cell and returns what it displaced, or returns null if the post
   * turns out not to be guarding it.
   *
   * <p>The first failed CAS may be due to a thread that read the post long ago. Any later one is
   * due to a thread that read the cell, and so the post, after this visit began. If it put a node
   * there, the post held that other node. If the cell changes a third time, either the second or
   * the third change put one there, since only a full cell is ever emptied. So the post has not
   * held our node throughout, and whoever posted it after the unlink will fail to confirm it.
   *
   * @param first the content, read before the post was seen to hold the node
   */
  @Nullable Content handOff(Content first, long node, NodePool pool) {
    Content ours = new Content(node, pool);
    Content seen = first;
    for (int attempt = 1; !content.compareAndSet(seen, ours); attempt++) {
      seen = content();
      if (attempt == MAX_ATTEMPTS || (attempt == 2 && seen.node != Ref.NULL) || posted() != node) {
        return null;
      }
    }
    return seen;
  }

  /** A node with its pool, or neither. Compared by identity. */
  static final class Content {
    final long node;
    final @Nullable NodePool pool;

    private Content(long node, @Nullable NodePool pool) {
      this.node = node;
      this.pool = pool;
    }

    private static Content empty() {
      return new Content(Ref.NULL, null);
    }
  }
}
