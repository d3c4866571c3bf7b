/** Checked mode and the conformance suites. */
module dev.reclaim.testkit {
  requires transitive dev.reclaim;
  requires transitive org.junit.jupiter.api;
  requires transitive org.junit.jupiter.params;
  requires java.management;
  requires jdk.management;
  // Lincheck's jars split packages, so the model checker runs on the class path only.
  requires static kotlin.stdlib;
  requires static lincheck;

  exports dev.reclaim.testkit;
  exports dev.reclaim.testkit.internal to
      dev.reclaim;

  opens dev.reclaim.testkit to
      org.junit.platform.commons;
}
