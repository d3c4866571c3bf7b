/**
 * jcstress tests of the memory orderings, which a model checker cannot see because it runs one
 * thread at a time. They use the production code, with checked mode off.
 */
@NullMarked
package dev.reclaim.stress;

import org.jspecify.annotations.NullMarked;
