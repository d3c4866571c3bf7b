/**
 * What the core asks of the operating system and the JVM: raw memory, {@code madvise}, {@code
 * membarrier} and room on the stack. All of it works without JNA, only less well. Read {@link
 * dev.reclaim.internal.os.NativeMemory} first.
 */
@NullMarked
package dev.reclaim.internal.os;

import org.jspecify.annotations.NullMarked;
