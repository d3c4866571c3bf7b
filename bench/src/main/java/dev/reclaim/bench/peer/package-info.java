/** On-heap collections behind Reclaim's interfaces, as points of comparison. */
@NullMarked
package dev.reclaim.bench.peer;

import org.jspecify.annotations.NullMarked;
