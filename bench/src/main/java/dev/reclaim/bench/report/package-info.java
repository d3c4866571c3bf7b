/**
 * Shows results in the terminal and as a page. Read {@code Tables} first: both show its columns.
 */
@NullMarked
package dev.reclaim.bench.report;

import org.jspecify.annotations.NullMarked;
