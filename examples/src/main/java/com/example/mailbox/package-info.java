/** The tutorial's structure: a queue of messages of bytes. */
@NullMarked
package com.example.mailbox;

import org.jspecify.annotations.NullMarked;
