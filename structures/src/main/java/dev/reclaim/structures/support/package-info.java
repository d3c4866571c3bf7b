/** What the maps share, so that each holds its algorithm and little else. */
@NullMarked
package dev.reclaim.structures.support;

import org.jspecify.annotations.NullMarked;
