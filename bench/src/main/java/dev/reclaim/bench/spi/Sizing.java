package dev.reclaim.bench.spi;

/**
 * What a peer is going to hold, so that it can be sized in advance.
 *
 * @param entries the steady number of entries, or the greatest number in a fill
 * @param keyBytes the average length of a key, rounded up; 8 for {@code long}s
 * @param valueBytes the same for a value
 * @param fixedLengths whether every key and value has just that length
 */
public record Sizing(long entries, int keyBytes, int valueBytes, boolean fixedLengths) {}
