/**
 * A reclamation scheme written against the exported SPI alone. Read {@code IntervalGuard} first.
 */
@NullMarked
package com.example.interval;

import org.jspecify.annotations.NullMarked;
