/** What a data structure needs: a {@link dev.reclaim.Reclaimer}, its pools and its guards. */
@NullMarked
package dev.reclaim;

import org.jspecify.annotations.NullMarked;
