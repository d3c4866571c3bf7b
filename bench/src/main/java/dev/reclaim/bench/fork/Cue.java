package dev.reclaim.bench.fork;

/** What the launcher tells a JVM of a comparison to do next. In between, that JVM is idle. */
public enum Cue {
  /** Fill the structure. */
  PREPARE,
  /** Run the workload for a stretch, unmeasured. */
  WARM,
  /** Wait until the JIT has caught up. */
  REST,
  /** Run and measure one slice. */
  MEASURE,
  /** Time single operations. */
  TIME,
  /** Measure memory, check the contents, answer and exit. */
  FINISH
}
