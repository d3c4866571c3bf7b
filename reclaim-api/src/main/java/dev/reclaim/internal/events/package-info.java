/**
 * What the library tells the outside: Flight Recorder events and logged warnings. Read {@link
 * dev.reclaim.internal.events.Recorder} first.
 */
@NullMarked
package dev.reclaim.internal.events;

import org.jspecify.annotations.NullMarked;
