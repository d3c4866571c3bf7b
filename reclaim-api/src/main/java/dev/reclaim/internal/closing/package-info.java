/**
 * The life of a pool, from its creation through its closure to the release of its memory. The
 * caller decides when a closed pool is out of use. Read {@link
 * dev.reclaim.internal.closing.PoolRegistry} first.
 */
@NullMarked
package dev.reclaim.internal.closing;

import org.jspecify.annotations.NullMarked;
