package dev.reclaim;

import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Setting;
import dev.reclaim.spi.Settings;

/** Configures a {@link Reclaimer}. Not thread-safe. */
public final class ReclaimerBuilder {
  private final Scheme scheme;
  private Settings settings;

  ReclaimerBuilder(Scheme scheme) {
    this.scheme = scheme;
    this.settings = Settings.defaults(scheme);
  }

  /**
   * Changes one of the scheme's {@linkplain Scheme#settings settings}.
   *
   * @throws IllegalArgumentException if the scheme has no such setting or the value is out of range
   */
  public ReclaimerBuilder set(String setting, long value) {
    settings = settings.with(setting, value);
    return this;
  }

  /** Puts every setting at its minimum, which makes rare paths common. Meant for tests. */
  public ReclaimerBuilder minimal() {
    for (Setting setting : settings.all()) {
      set(setting.name(), setting.min());
    }
    return this;
  }

  /**
   * Creates the reclaimer, which the caller must close.
   *
   * @throws IllegalStateException if the JVM lacks the flag that Agrona needs
   */
  public Reclaimer build() {
    return scheme.create(settings);
  }
}
