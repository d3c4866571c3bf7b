/**
 * The hash maps that update in place: one for {@code long}s and one for bytes, over one table. Read
 * {@link dev.reclaim.structures.hash.segmented.SegmentTable} first.
 */
@NullMarked
package dev.reclaim.structures.hash.segmented;

import org.jspecify.annotations.NullMarked;
