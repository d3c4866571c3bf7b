package dev.reclaim.bench.result;

import org.jspecify.annotations.Nullable;

/**
 * A cell that finished.
 *
 * @param variant which structure it was, where the cell's name stands for the fastest of several
 */
public record Result(Cell cell, @Nullable String variant, Figures figures) {}
