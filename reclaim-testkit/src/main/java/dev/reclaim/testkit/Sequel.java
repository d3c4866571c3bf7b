package dev.reclaim.testkit;

/**
 * What a test does after it has made a call fail. The next operation may repair what the call left
 * half done, and so hide it from the others. Each of these therefore gets a run of its own.
 */
enum Sequel {
  /** The contents are read first. */
  LOOK,
  /** The failed call is made again, and then the remaining calls. */
  RETRY,
  /** The structure is closed at once, so its teardown finds what the call left. */
  CLOSE
}
