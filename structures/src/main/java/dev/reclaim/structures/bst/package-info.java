/**
 * Ordered maps on lock-free binary search trees. This package has only the four classes that users
 * construct.
 *
 * <p>Each algorithm has a package beneath this one, and all build on {@code shared}. Start there,
 * and then read {@code external}, which is the simplest tree.
 */
@NullMarked
package dev.reclaim.structures.bst;

import org.jspecify.annotations.NullMarked;
