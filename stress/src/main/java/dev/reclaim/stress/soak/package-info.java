/** The soak: every structure under every scheme, for a long time. Start at {@link Soak}. */
@NullMarked
package dev.reclaim.stress.soak;

import org.jspecify.annotations.NullMarked;
