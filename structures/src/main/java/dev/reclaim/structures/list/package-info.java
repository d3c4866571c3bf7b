/** The sorted linked list of Harris and Michael. */
@NullMarked
package dev.reclaim.structures.list;

import org.jspecify.annotations.NullMarked;
