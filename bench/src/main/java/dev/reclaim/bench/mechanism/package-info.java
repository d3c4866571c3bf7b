/**
 * Single mechanisms, measured without a data structure around them: keeping a resource alive, and
 * allocating. Read {@link dev.reclaim.bench.mechanism.Mechanisms} first.
 */
@NullMarked
package dev.reclaim.bench.mechanism;

import org.jspecify.annotations.NullMarked;
