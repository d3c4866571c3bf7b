/** Using the ready-made structures, and watching a reclaimer in production. */
@NullMarked
package com.example.usage;

import org.jspecify.annotations.NullMarked;
