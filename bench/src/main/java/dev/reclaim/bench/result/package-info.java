/** Results, and the files that hold them. */
@NullMarked
package dev.reclaim.bench.result;

import org.jspecify.annotations.NullMarked;
