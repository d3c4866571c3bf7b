/**
 * Results, the ratios that follow from them, and the files that hold them. Read {@link
 * dev.reclaim.bench.result.Result} first.
 */
@NullMarked
package dev.reclaim.bench.result;

import org.jspecify.annotations.NullMarked;
