package dev.reclaim.bench.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one result file.
 *
 * @param started an ISO 8601 instant
 * @param experiment what was found, if the run was an experiment
 */
public record Run(
    Machine machine,
    @Nullable String command,
    @Nullable String started,
    List<Result> results,
    List<Failure> failures,
    @Nullable Findings experiment) {}
