/**
 * The interfaces of the ready-made maps and queues. A structure of your own that implements one can
 * be run through the test kit and the benchmark. Read {@link dev.reclaim.collection.LongMap} first.
 */
@NullMarked
package dev.reclaim.collection;

import org.jspecify.annotations.NullMarked;
