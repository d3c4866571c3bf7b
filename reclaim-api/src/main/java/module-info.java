/** Node pools, guards and the parts that reclamation schemes share. */
module dev.reclaim {
  requires transitive org.agrona;
  requires transitive org.jspecify;
  requires org.jctools.core;
  requires static com.sun.jna;
  requires static jdk.jfr;

  exports dev.reclaim;
  exports dev.reclaim.collection;
  exports dev.reclaim.spi;
  exports dev.reclaim.internal to
      dev.reclaim.anchor,
      dev.reclaim.epoch,
      dev.reclaim.hazard,
      dev.reclaim.testkit;
  exports dev.reclaim.internal.os to
      dev.reclaim.epoch,
      dev.reclaim.hazard;
  exports dev.reclaim.internal.scheme to
      dev.reclaim.anchor,
      dev.reclaim.epoch,
      dev.reclaim.hazard;

  uses dev.reclaim.spi.Scheme;
}
