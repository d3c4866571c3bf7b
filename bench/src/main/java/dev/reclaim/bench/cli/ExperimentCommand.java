package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.experiment.Experiment;
import dev.reclaim.bench.experiment.Experiments;
import dev.reclaim.bench.run.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "experiment",
    description =
        "Runs a study by name, such as a paper's, and shows what it finds beside the paper.")
@SuppressWarnings("NullAway.Init") // Picocli assigns the fields.
final class ExperimentCommand implements Callable<Integer> {
  @ParentCommand private Main main;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "NAME",
      description = "An experiment from 'list'.")
  private String name = "";

  @Parameters(
      index = "1..*",
      paramLabel = "OPTION",
      description =
          "Options of 'compare', such as --html or --forks. Each replaces the study's own.")
  private List<String> options = new ArrayList<>();

  @Override
  public Integer call() {
    Experiment experiment = Experiments.named(Catalog.key(name));
    List<MeasureCommand> commands =
        experiment.lines().stream().map(line -> main.parse(withOptions(line))).toList();
    List<Task> tasks =
        commands.stream().flatMap(command -> command.tasks().stream()).distinct().toList();
    return commands.get(0).measure(tasks, experiment);
  }

  /** Adds the user's options to a line, and drops those of the line that they replace. */
  private List<String> withOptions(String line) {
    Set<String> given =
        options.stream().map(option -> option.split("=", 2)[0]).collect(Collectors.toSet());
    List<String> arguments = new ArrayList<>(List.of("compare"));
    for (String option : line.split(" (?=--)", -1)) {
      List<String> words = List.of(option.split(" "));
      if (!given.contains(words.get(0))) {
        arguments.addAll(words);
      }
    }
    arguments.addAll(options);
    return arguments;
  }
}
