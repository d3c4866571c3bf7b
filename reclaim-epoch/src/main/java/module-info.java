/**
 * The {@code epoch} and {@code hyaline} schemes. They have no API of their own: select them by
 * name.
 */
module dev.reclaim.epoch {
  requires dev.reclaim;

  provides dev.reclaim.spi.Scheme with
      dev.reclaim.epoch.EpochScheme,
      dev.reclaim.epoch.HyalineScheme;
}
