/**
 * Rewrites bytecode, so that checked mode sees two things that do not pass through {@code Memory}:
 * accesses through Agrona's buffers, and synchronization on the Java heap. Start with {@link
 * dev.reclaim.testkit.internal.agent.Agent}.
 */
@NullMarked
package dev.reclaim.testkit.internal.agent;

import org.jspecify.annotations.NullMarked;
