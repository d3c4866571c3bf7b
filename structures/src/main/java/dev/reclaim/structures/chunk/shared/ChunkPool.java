package dev.reclaim.structures.chunk.shared;

import dev.reclaim.NodePool;

/**
 * One map's chunks.
 *
 * @param nodes where they come from
 * @param limits how full they may be
 * @param root the address of the link to the root of the tree, or to the head of the list
 */
public record ChunkPool(NodePool nodes, ChunkLimits limits, long root) {}
