package dev.reclaim.bench.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one result file.
 *
 * @param started an ISO 8601 instant
 */
public record Run(
    Machine machine,
    @Nullable String command,
    @Nullable String started,
    List<Result> results,
    List<Failure> failures) {}
