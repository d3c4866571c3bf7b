/**
 * A memory-mapped index that is replaced and unmapped while threads search it. Read {@link
 * com.example.index.LiveIndex} first.
 */
@NullMarked
package com.example.index;

import org.jspecify.annotations.NullMarked;
