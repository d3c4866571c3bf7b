package dev.reclaim.bench.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an experiment found.
 *
 * @param departures how it differs from the experiment that it repeats
 */
public record Findings(
    String name, String subject, @Nullable String departures, List<Answer> answers) {
  /** A question with the answer of this run, and the paper's if there is one. */
  public record Answer(String question, @Nullable String paper, String here) {
    /** Checks what a file may have got wrong. */
    public Answer {
      Fields.required("question", question);
      Fields.required("here", here);
    }
  }

  /** Checks what a file may have got wrong. */
  public Findings {
    Fields.required("name", name);
    Fields.required("subject", subject);
    answers = Fields.list(answers);
  }
}
