/**
 * Ordered maps that keep many entries in each node, or <i>chunk</i>. This package has only the
 * classes that users construct.
 *
 * <p>Start with the package {@code shared}, which has the mechanism that freezes and replaces
 * chunks. {@code longs} builds a list and a B+tree on it, and {@code bytes} a B+tree of byte
 * strings.
 */
@NullMarked
package dev.reclaim.structures.chunk;

import org.jspecify.annotations.NullMarked;
