/** A recipe: a cache whose keys and values are bytes in blocks. Read {@code OffHeapCache}. */
@NullMarked
package com.example.cache;

import org.jspecify.annotations.NullMarked;
