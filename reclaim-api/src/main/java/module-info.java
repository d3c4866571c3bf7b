/** Node pools, guards and the parts that reclamation schemes share. */
module dev.reclaim {
  requires transitive org.agrona;
  requires transitive org.jspecify;
  requires static jdk.jfr;

  exports dev.reclaim;
  exports dev.reclaim.collection;
  exports dev.reclaim.spi;
  exports dev.reclaim.internal to
      dev.reclaim.testkit;

  uses dev.reclaim.spi.Scheme;
}
