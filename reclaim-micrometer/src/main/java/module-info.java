/** A reclaimer's figures as Micrometer meters. */
module dev.reclaim.micrometer {
  requires transitive dev.reclaim;
  requires transitive micrometer.core;

  exports dev.reclaim.micrometer;
}
