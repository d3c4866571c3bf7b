/** Shows results in the terminal and as a page. */
@NullMarked
package dev.reclaim.bench.report;

import org.jspecify.annotations.NullMarked;
