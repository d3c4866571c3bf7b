/** The machinery of checked mode. Not for use outside the test kit. */
@NullMarked
package dev.reclaim.testkit.internal;

import org.jspecify.annotations.NullMarked;
