/** The {@code java.util.concurrent} views of our maps. */
@NullMarked
package dev.reclaim.structures.view;

import org.jspecify.annotations.NullMarked;
