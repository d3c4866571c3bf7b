package dev.reclaim.bench.cli;

import dev.reclaim.bench.report.HtmlReport;
import dev.reclaim.bench.result.CsvFormat;
import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.run.Output;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that every command with results can write. */
final class OutputOptions {
  @Option(names = "--html", paramLabel = "FILE", description = "Write a page with charts.")
  @Nullable Path html;

  @Option(names = "--csv", paramLabel = "FILE", description = "Write a row for each cell.")
  @Nullable Path csv;

  /** Returns the outputs, once each is known to be writable and to overwrite no other file here. */
  List<Output> checked(@Nullable Path json, List<Path> inputs) {
    List<Output> outputs = new ArrayList<>();
    if (json != null) {
      outputs.add(new Output(json, runs -> JsonFormat.write(runs.get(0))));
    }
    if (csv != null) {
      outputs.add(new Output(csv, CsvFormat::write));
    }
    if (html != null) {
      outputs.add(new Output(html, HtmlReport::write));
    }
    List<Path> taken = new ArrayList<>(inputs);
    for (Output output : outputs) {
      if (taken.stream().anyMatch(output::clashesWith)) {
        throw new IllegalArgumentException(
            "Cannot write " + output.path() + ": the command names that file twice");
      }
      output.check();
      taken.add(output.path());
    }
    return outputs;
  }
}
