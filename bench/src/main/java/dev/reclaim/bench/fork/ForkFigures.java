package dev.reclaim.bench.fork;

import java.io.Serializable;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What one fork of a comparison found, beside its slices. */
public record ForkFigures(
    @Nullable Long peakUnreclaimed,
    @Nullable Long peakUnreclaimedBytes,
    double heapBytesPerOp,
    Weight weight,
    Histogram latency,
    Map<String, Long> counters)
    implements Serializable {}
