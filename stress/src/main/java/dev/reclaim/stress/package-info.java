/**
 * jcstress tests of the memory orderings, which a model checker cannot see because it runs one
 * thread at a time. They use the production code, with checked mode off. Read {@code Publication}
 * first, which is the shortest, and then {@code ProtectAgainstScan}.
 */
@NullMarked
package dev.reclaim.stress;

import org.jspecify.annotations.NullMarked;
