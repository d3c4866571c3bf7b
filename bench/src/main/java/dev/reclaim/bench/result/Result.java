package dev.reclaim.bench.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cell that was measured.
 *
 * @param variant which structure it was, where the cell's name stands for the fastest of several
 * @param jvmFlags those of its JVMs' flags that bear on the figures
 * @param tuning for a peer, how it was set up
 */
public record Result(
    Cell cell,
    @Nullable String variant,
    List<String> jvmFlags,
    @Nullable String tuning,
    Figures figures) {}
