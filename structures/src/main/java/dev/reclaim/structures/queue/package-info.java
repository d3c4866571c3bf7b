/** The stack, the queue and the priority queue. */
@NullMarked
package dev.reclaim.structures.queue;

import org.jspecify.annotations.NullMarked;
