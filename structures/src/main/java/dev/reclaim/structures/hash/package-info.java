/**
 * The hash maps. {@link dev.reclaim.structures.hash.segmented} has the two that update in place,
 * and is the one to read first. {@link dev.reclaim.structures.hash.freezable} has the parts of
 * {@link dev.reclaim.structures.hash.FreezableHashMap}.
 */
@NullMarked
package dev.reclaim.structures.hash;

import org.jspecify.annotations.NullMarked;
