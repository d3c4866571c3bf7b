/** Epoch-based reclamation. */
@NullMarked
package dev.reclaim.epoch;

import org.jspecify.annotations.NullMarked;
