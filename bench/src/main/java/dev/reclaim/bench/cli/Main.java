package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.experiment.Experiment;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.report.TextReport;
import dev.reclaim.bench.run.Launcher;
import dev.reclaim.bench.run.Output;
import dev.reclaim.bench.run.Runner;
import dev.reclaim.bench.run.Task;
import dev.reclaim.bench.workload.Distribution;
import dev.reclaim.bench.workload.KeyFormat;
import dev.reclaim.bench.workload.Lengths;
import dev.reclaim.bench.workload.Mix;
import dev.reclaim.bench.workload.Ycsb;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The benchmark's entry point. Exits with 1 if a cell failed, and with 2 on bad input. */
@Command(
    name = "bench/run",
    description = "Compares lock-free structures and reclaimers. Alone, it runs a two-minute tour.",
    subcommands = {
      ListCommand.class,
      CompareCommand.class,
      StallCommand.class,
      ReportCommand.class,
      ExperimentCommand.class
    })
public final class Main implements Callable<Integer> {
  static final String LEADING_STRUCTURE = "bplus-tree";

  private static final String BRIEFLY = " --warmup 300ms --time 400ms";

  /** What runs when there are no arguments. */
  private static final List<String> TOUR =
      List.of(
          "compare --structure bplus-tree,jdk-skip-list --reclaimer epoch,hazard,epoch-hazard --keys 100k --forks 3"
              + BRIEFLY,
          "compare --structure external-bst --reclaimer immediate,epoch,hazard --keys 1k --threads 1 --mix 0:0:100,20:20:60 --forks 3 --no-latency"
              + BRIEFLY,
          "stall --structure external-bst --keys 10k --stall 1s" + BRIEFLY);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private final List<String> arguments;
  private final PrintWriter out;
  private final PrintWriter err;

  Main(List<String> arguments, PrintWriter out, PrintWriter err) {
    this.arguments = arguments;
    this.out = out;
    this.err = err;
  }

  /** Runs the command line. */
  public static void main(String[] args) {
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    System.exit(new Main(List.of(args), out, err).execute());
  }

  int execute() {
    return parser().execute(arguments.toArray(String[]::new));
  }

  @Override
  public Integer call() {
    Path directory = Path.of(System.getProperty("reclaim.bench.output", ""));
    OutputOptions outputs = new OutputOptions();
    outputs.html = directory.resolve("reclaim-report.html");
    return measure(
        tour(),
        null,
        new Launcher(List.of(), List.of(), null),
        outputs.checked(directory.resolve("reclaim-results.json"), List.of()));
  }

  List<Task> tour() {
    return TOUR.stream().flatMap(line -> tasks(line).stream()).toList();
  }

  /** Returns the cells of a {@code compare} or {@code stall} line. */
  List<Task> tasks(String line) {
    return parse(List.of(line.split(" "))).tasks();
  }

  MeasureCommand parse(List<String> line) {
    return (MeasureCommand)
        parser().parseArgs(line.toArray(String[]::new)).subcommand().commandSpec().userObject();
  }

  int measure(
      List<Task> tasks, @Nullable Experiment experiment, Launcher launcher, List<Output> outputs) {
    String command = arguments.stream().map(Main::quoted).collect(Collectors.joining(" "));
    Runner runner =
        new Runner(launcher, outputs, experiment, ("bench/run " + command).strip(), out, err);
    return runner.run(tasks) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  PrintWriter out() {
    return out;
  }

  PrintWriter err() {
    return err;
  }

  private CommandLine parser() {
    CommandLine parser =
        new CommandLine(this)
            .registerConverter(Long.class, converter(Quantities::size))
            .registerConverter(long.class, converter(Quantities::size))
            .registerConverter(Duration.class, converter(Quantities::time))
            .registerConverter(Mix.class, converter(Mix::parse))
            .registerConverter(Lengths.class, converter(Quantities::lengths))
            .registerConverter(Ycsb.class, oneOf(Ycsb.values()))
            .registerConverter(KeyFormat.class, oneOf(KeyFormat.values()))
            .registerConverter(Sweep.class, converter(Sweep::parse))
            .registerConverter(Distribution.class, oneOf(Distribution.values()))
            .registerConverter(Protocol.Park.class, oneOf(Protocol.Park.values()))
            .setSubcommandsCaseInsensitive(true)
            .setExpandAtFiles(false)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((problem, args) -> refuse(explain(problem)))
            .setExecutionExceptionHandler(
                (problem, command, parsed) -> {
                  if (problem instanceof ParameterException parameter) {
                    return refuse(explain(parameter));
                  }
                  if (problem instanceof IllegalArgumentException) {
                    return refuse(String.valueOf(problem.getMessage()));
                  }
                  throw problem;
                });
    // What follows an experiment's name is for the commands that it runs.
    Objects.requireNonNull(parser.getSubcommands().get("experiment"))
        .setUnmatchedOptionsArePositionalParams(true);
    return parser;
  }

  private int refuse(String message) {
    err.println(TextReport.printable(message));
    return ExitCode.USAGE;
  }

  private static String explain(ParameterException problem) {
    if (!(problem instanceof UnmatchedArgumentException unmatched)) {
      return String.valueOf(problem.getMessage());
    }
    CommandLine command = problem.getCommandLine();
    List<String> valid = new ArrayList<>(command.getSubcommands().keySet());
    command.getCommandSpec().options().forEach(option -> valid.add(option.longestName()));
    return "Unknown argument '%s'; choose from %s"
        .formatted(unmatched.getUnmatched().get(0), String.join(", ", valid));
  }

  private static <T> ITypeConverter<T> converter(Function<String, T> parse) {
    return text -> {
      try {
        return parse.apply(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  private static <T> ITypeConverter<T> oneOf(T[] values) {
    return text -> {
      for (T value : values) {
        if (value.toString().equals(Catalog.key(text))) {
          return value;
        }
      }
      String valid = Arrays.stream(values).map(String::valueOf).collect(Collectors.joining(", "));
      throw new TypeConversionException("'" + text + "' is unknown; choose from " + valid);
    };
  }

  /** Writes an argument so that it can be pasted into a shell. */
  private static String quoted(String argument) {
    return argument.matches("[\\w@%+=:,./-]+")
        ? argument
        : "'" + argument.replace("'", "'\\''") + "'";
  }
}
