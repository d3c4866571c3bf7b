/**
 * How {@link dev.reclaim.Guarded} knows when a resource's last lease ends. Read {@link
 * dev.reclaim.internal.guarded.LeaseTable} first. Nothing here may touch Agrona or off-heap memory,
 * which need a JVM flag.
 */
@NullMarked
package dev.reclaim.internal.guarded;

import org.jspecify.annotations.NullMarked;
