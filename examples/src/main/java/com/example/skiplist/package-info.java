/**
 * A lock-free skip list: the recipe of {@code docs/skip-list.md}. Read {@link
 * com.example.skiplist.SkipList} first. {@code Cursor} has all that concerns slots and retiring,
 * and {@code Tower} is the layout of a node.
 */
@NullMarked
package com.example.skiplist;

import org.jspecify.annotations.NullMarked;
