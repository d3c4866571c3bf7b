/** The {@code anchor} scheme. It has no API of its own: select it by name. */
module dev.reclaim.anchor {
  requires dev.reclaim;

  provides dev.reclaim.spi.Scheme with
      dev.reclaim.anchor.AnchorScheme;
}
