/** The tutorial's structure: a queue of messages of bytes. Read {@code OffHeapMailbox} first. */
@NullMarked
package com.example.mailbox;

import org.jspecify.annotations.NullMarked;
