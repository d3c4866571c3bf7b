/** The {@code epoch} scheme. It has no API of its own: select it by name. */
module dev.reclaim.epoch {
  requires dev.reclaim;

  provides dev.reclaim.spi.Scheme with
      dev.reclaim.epoch.EpochScheme;
}
