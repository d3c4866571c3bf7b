/**
 * The search tree of Ellen et al., which keeps its entries in leaves. Read {@code ExternalTree}
 * first.
 */
@NullMarked
package dev.reclaim.structures.bst.external;

import org.jspecify.annotations.NullMarked;
