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
  // The agent of checked mode, which likewise needs the class path.
  requires static java.instrument;
  requires static org.objectweb.asm;
  requires static org.objectweb.asm.tree;

  exports dev.reclaim.testkit;
  exports dev.reclaim.testkit.internal to
      dev.reclaim;

  opens dev.reclaim.testkit to
      org.junit.platform.commons;
}
