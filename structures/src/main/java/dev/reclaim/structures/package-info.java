/** Off-heap, lock-free collections. Start at {@link dev.reclaim.structures.Structures}. */
@NullMarked
package dev.reclaim.structures;

import org.jspecify.annotations.NullMarked;
