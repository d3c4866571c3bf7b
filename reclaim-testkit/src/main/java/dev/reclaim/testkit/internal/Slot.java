package dev.reclaim.testkit.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a guard's slot holds.
 *
 * @param address the reference without its marks
 * @param protects the life of the node that the scheme must now keep, if it was live at the time
 * @param tooLate the life of the node, if it was already retired and so cannot have been confirmed
 * @param filled where the reference was put in the slot
 */
record Slot(long address, @Nullable Node protects, @Nullable Node tooLate, Site filled) {}
