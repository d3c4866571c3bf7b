/**
 * The stack, the queue and the priority queue, whose parts are in {@code priority}.
 *
 * <p>Read {@code TreiberStack} first: it is the shortest example of a structure that uses guards.
 */
@NullMarked
package dev.reclaim.structures.queue;

import org.jspecify.annotations.NullMarked;
