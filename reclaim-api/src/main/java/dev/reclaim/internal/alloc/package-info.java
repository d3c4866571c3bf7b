/**
 * The lock-free allocator beneath every pool. It knows nothing of guards or schemes: its callers
 * decide when a node is free. Read {@link dev.reclaim.internal.alloc.Allocator} first.
 */
@NullMarked
package dev.reclaim.internal.alloc;

import org.jspecify.annotations.NullMarked;
