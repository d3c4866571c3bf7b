package dev.reclaim.testkit.internal;

import dev.reclaim.testkit.OwnershipException;
import dev.reclaim.testkit.OwnershipException.Kind;

/** Lays out checked mode's messages: the verdict, the offending lines, and then the history. */
final class Breach {
  private Breach() {}

  static OwnershipException of(Kind kind, String verdict) {
    return of(kind, verdict, "");
  }

  /** Ends the verdict with the name of the memory that it is about. */
  static OwnershipException of(Kind kind, String verdict, Target target) {
    return of(kind, verdict + target.name(), target.history());
  }

  static OwnershipException of(Kind kind, String verdict, String history) {
    String offender = Site.ownLines(new Throwable().getStackTrace());
    return new OwnershipException(kind, verdict + offender + history);
  }
}
