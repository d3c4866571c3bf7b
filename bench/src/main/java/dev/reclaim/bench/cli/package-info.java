/** The command line. */
@NullMarked
package dev.reclaim.bench.cli;

import org.jspecify.annotations.NullMarked;
