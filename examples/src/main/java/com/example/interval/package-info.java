/** A reclamation scheme written against the exported SPI alone. */
@NullMarked
package com.example.interval;

import org.jspecify.annotations.NullMarked;
