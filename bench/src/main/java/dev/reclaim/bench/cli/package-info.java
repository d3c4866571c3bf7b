/** The command line. Read {@link dev.reclaim.bench.cli.Main} first. */
@NullMarked
package dev.reclaim.bench.cli;

import org.jspecify.annotations.NullMarked;
