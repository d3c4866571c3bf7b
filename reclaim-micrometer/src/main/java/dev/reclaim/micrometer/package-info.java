/** Publishes a reclaimer's figures to Micrometer. Read {@link ReclaimerMetrics} first. */
@NullMarked
package dev.reclaim.micrometer;

import org.jspecify.annotations.NullMarked;
