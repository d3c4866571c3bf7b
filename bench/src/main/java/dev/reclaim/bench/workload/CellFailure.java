package dev.reclaim.bench.workload;

/** A fault that the benchmark itself has found. Its message is all that the user needs. */
public final class CellFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes one line that says what is wrong. */
  public CellFailure(String message) {
    super(message);
  }
}
