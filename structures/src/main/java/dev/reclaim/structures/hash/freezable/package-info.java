/**
 * The hash table of Liu, Zhang and Spear, whose buckets are immutable and are frozen to resize it.
 * Read {@link dev.reclaim.structures.hash.freezable.FreezableTable} first.
 */
@NullMarked
package dev.reclaim.structures.hash.freezable;

import org.jspecify.annotations.NullMarked;
