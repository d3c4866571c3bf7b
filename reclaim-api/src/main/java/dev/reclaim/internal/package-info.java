/**
 * Helpers that every layer of the core uses. They are not API. Read {@link
 * dev.reclaim.internal.Monitor} first: it is how checked mode sees every access.
 */
@NullMarked
package dev.reclaim.internal;

import org.jspecify.annotations.NullMarked;
