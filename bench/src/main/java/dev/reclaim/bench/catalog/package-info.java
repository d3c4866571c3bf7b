/** The structures and reclaimers that can be measured: ours, the baseline, and plug-ins. */
@NullMarked
package dev.reclaim.bench.catalog;

import org.jspecify.annotations.NullMarked;
