package dev.reclaim.bench.experiment;

import dev.reclaim.bench.result.Findings;
import dev.reclaim.bench.result.Result;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A study that runs by name.
 *
 * @param departures how it differs from the paper's experiment, if it repeats one
 * @param lines the options of each {@code compare} that it runs
 */
public record Experiment(
    String name,
    String subject,
    @Nullable String departures,
    List<String> lines,
    List<Question> questions) {
  /** Something that the results answer, with the paper's answer if there is one. */
  public record Question(
      String text, @Nullable String paper, Function<List<Result>, String> answer) {}

  /** Answers the questions from the results so far. */
  public Findings findings(List<Result> results) {
    return new Findings(
        name,
        subject,
        departures,
        questions.stream()
            .map(
                question ->
                    new Findings.Answer(
                        question.text, question.paper, question.answer.apply(results)))
            .toList());
  }
}
