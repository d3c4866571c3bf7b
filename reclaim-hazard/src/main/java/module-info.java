/**
 * The {@code hazard}, {@code hazard-fenced}, {@code pass-the-buck} and {@code eras} schemes. They
 * have no API of their own: select them by name.
 */
module dev.reclaim.hazard {
  requires dev.reclaim;
  requires static com.sun.jna;

  provides dev.reclaim.spi.Scheme with
      dev.reclaim.hazard.HazardScheme,
      dev.reclaim.hazard.FencedHazardScheme,
      dev.reclaim.hazard.PassTheBuckScheme,
      dev.reclaim.hazard.ErasScheme;
}
