/**
 * The structures and reclaimers that can be measured: ours, the yardsticks, and plug-ins. Read
 * {@link dev.reclaim.bench.catalog.Catalog} first.
 */
@NullMarked
package dev.reclaim.bench.catalog;

import org.jspecify.annotations.NullMarked;
