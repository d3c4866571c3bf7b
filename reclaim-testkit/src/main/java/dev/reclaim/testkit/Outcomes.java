package dev.reclaim.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * The states in which an interrupted call may have left a structure, each as a model. Later answers
 * of the structure rule models out, and one model must explain them all.
 */
final class Outcomes<S extends AutoCloseable> {
  private final Subject<S> subject;
  private final String interruption;
  private final List<S> models = new ArrayList<>();

  /** Starts with no state allowed. The interruption is for the verdict, as in "after an error". */
  Outcomes(Subject<S> subject, String interruption) {
    this.subject = subject;
    this.interruption = interruption;
  }

  /** Allows the state after these calls, and returns its model, which the caller may take on. */
  S allowAfter(List<Call<S>> calls) {
    S model = subject.models().get();
    calls.forEach(call -> call.on(model));
    models.add(model);
    return model;
  }

  /** Makes the calls on the structure and on each model that is left. */
  void compare(Trial<S> trial, List<Call<S>> calls) {
    calls.forEach(call -> agree(call.name(), call.on(trial.structure()), call::on));
  }

  /** Compares the contents, which may empty the structure and the models. */
  void compareContents(Trial<S> trial) {
    agree("the contents", trial.contents(), subject.contents());
  }

  /** Drops the models that give another answer than the structure, and fails if none is left. */
  private void agree(String what, Object actual, Function<S, Object> question) {
    List<Object> allowed = new ArrayList<>();
    models.removeIf(
        model -> {
          Object answer = question.apply(model);
          allowed.add(answer);
          return !Objects.equals(answer, actual);
        });
    if (models.isEmpty()) {
      throw new AssertionError(
          ("Wrong answer after " + interruption + ": ")
              + (what + " gave " + actual + ", not one of " + allowed));
    }
  }
}
