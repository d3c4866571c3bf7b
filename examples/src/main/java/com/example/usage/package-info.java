/**
 * Using the ready-made structures, and watching a reclaimer in production. Read {@code QuickStart}
 * first.
 */
@NullMarked
package com.example.usage;

import org.jspecify.annotations.NullMarked;
