/** Checked mode and the conformance suites. */
module dev.reclaim.testkit {
  requires transitive dev.reclaim;
  requires transitive org.junit.jupiter.api;
  requires transitive org.junit.jupiter.params;
  requires java.management;

  exports dev.reclaim.testkit;
  exports dev.reclaim.testkit.internal to
      dev.reclaim;

  opens dev.reclaim.testkit to
      org.junit.platform.commons;
}
