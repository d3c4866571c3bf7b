/** What the measured threads do, and the check that the structure agrees with it. */
@NullMarked
package dev.reclaim.bench.workload;

import org.jspecify.annotations.NullMarked;
