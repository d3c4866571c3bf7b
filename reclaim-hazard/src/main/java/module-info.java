/**
 * The {@code hazard}, {@code hazard-fenced}, {@code epoch-hazard}, {@code pass-the-buck}, {@code
 * ref-count} and {@code eras} schemes. They have no API of their own: select them by name.
 */
module dev.reclaim.hazard {
  requires dev.reclaim;

  provides dev.reclaim.spi.Scheme with
      dev.reclaim.hazard.HazardScheme,
      dev.reclaim.hazard.FencedHazardScheme,
      dev.reclaim.hazard.EpochHazardScheme,
      dev.reclaim.hazard.PassTheBuckScheme,
      dev.reclaim.hazard.RefCountScheme,
      dev.reclaim.hazard.ErasScheme;
}
