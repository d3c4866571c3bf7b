package dev.reclaim.bench.fork;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The memory that a structure took, found by closing it and seeing how much went. A figure is null
 * if it does not apply or cannot be had.
 *
 * @param bytesPerKey of its nodes, or for a peer, of the heap that it kept alive
 * @param residentBytesPerKey of physical memory outside the heap, and of the live heap
 * @param payloadBytesPerKey of the keys and values themselves, if they are bytes
 * @param processBytes the physical memory of the whole JVM
 */
public record Weight(
    @Nullable Double bytesPerKey,
    @Nullable Double residentBytesPerKey,
    @Nullable Double payloadBytesPerKey,
    @Nullable Long processBytes)
    implements Serializable {}
