/** The resizable hash map. */
@NullMarked
package dev.reclaim.structures.hash;

import org.jspecify.annotations.NullMarked;
