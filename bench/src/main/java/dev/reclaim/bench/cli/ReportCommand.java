package dev.reclaim.bench.cli;

import dev.reclaim.bench.report.TextReport;
import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.run.Output;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "report", description = "Shows result files again, side by side on one page.")
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class ReportCommand implements Runnable {
  @ParentCommand private Main main;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Files that --json wrote.")
  private List<Path> files;

  @Mixin private OutputOptions outputs;

  @Override
  public void run() {
    List<Output> checked = outputs.checked(null, files);
    List<Run> runs = files.stream().map(JsonFormat::read).toList();
    runs.forEach(run -> main.out().print(TextReport.of(run)));
    main.out().flush();
    for (Output output : checked) {
      output.write(runs);
      main.err().println("Wrote " + output.path().toAbsolutePath().normalize());
    }
  }
}
