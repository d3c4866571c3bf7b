/**
 * What the structures share, so that each holds its algorithm and little else.
 *
 * <p>Read {@code AbstractLongMap} first: it turns a map's methods into one lookup and one {@code
 * Update}. {@code AbstractByteMap} does the same for maps of bytes.
 */
@NullMarked
package dev.reclaim.structures.support;

import org.jspecify.annotations.NullMarked;
