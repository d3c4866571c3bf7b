/** Lock-free binary search trees, and what they have in common. */
@NullMarked
package dev.reclaim.structures.bst;

import org.jspecify.annotations.NullMarked;
