/**
 * The self-adjusting search tree, and the agent that restructures it.
 *
 * <p>Read {@code SplayTree} first. {@code SplayEditor} builds each change and {@code ChainSwap}
 * puts it in place. {@code SplayRestructurer} is the agent, which runs {@code LazySplay} and {@code
 * SemiSplay}.
 */
@NullMarked
package dev.reclaim.structures.bst.splay;

import org.jspecify.annotations.NullMarked;
