/** What a reclamation scheme builds on. Start at {@link dev.reclaim.spi.Scheme}. */
@NullMarked
package dev.reclaim.spi;

import org.jspecify.annotations.NullMarked;
