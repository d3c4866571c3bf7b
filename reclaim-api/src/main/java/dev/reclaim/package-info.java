/**
 * What the author of a data structure uses. A {@link dev.reclaim.Reclaimer} makes pools of nodes or
 * blocks, a {@link dev.reclaim.Guard} gives a thread the right to touch them, and {@link
 * dev.reclaim.Memory} reads and writes them. Read {@link dev.reclaim.Guard} first.
 *
 * <p>{@link dev.reclaim.Guarded} stands apart: it protects any closeable object, and needs none of
 * the rest.
 */
@NullMarked
package dev.reclaim;

import org.jspecify.annotations.NullMarked;
