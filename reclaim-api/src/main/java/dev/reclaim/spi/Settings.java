package dev.reclaim.spi;

import dev.reclaim.internal.Arguments;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The values chosen for a scheme's settings. Immutable. */
public final class Settings {
  static final Setting RETIRE_THRESHOLD = Setting.retireThreshold(128);

  private final String scheme;
  private final Map<String, Setting> known;
  private final Map<String, Long> chosen;

  private Settings(String scheme, Map<String, Setting> known, Map<String, Long> chosen) {
    this.scheme = scheme;
    this.known = known;
    this.chosen = chosen;
  }

  /** Returns the scheme's settings, each at its default. */
  public static Settings defaults(Scheme scheme) {
    Map<String, Setting> known = new TreeMap<>();
    known.put(Setting.CACHE_SIZE.name(), Setting.CACHE_SIZE);
    known.put(RETIRE_THRESHOLD.name(), RETIRE_THRESHOLD);
    scheme.settings().forEach(setting -> known.put(setting.name(), setting));
    return new Settings(scheme.name(), known, Collections.emptyMap());
  }

  /** Returns all of the scheme's settings, the common ones included, sorted by name. */
  public List<Setting> all() {
    return List.copyOf(known.values());
  }

  /**
   * Returns these settings with one changed.
   *
   * @throws IllegalArgumentException if the scheme has no such setting or the value is out of range
   */
  public Settings with(String name, long value) {
    Setting setting = named(name);
    Arguments.checkRange(setting.name() + " of " + scheme, value, setting.min(), setting.max());
    Map<String, Long> changed = new TreeMap<>(chosen);
    changed.put(setting.name(), value);
    return new Settings(scheme, known, changed);
  }

  /** Returns the value of one of the scheme's settings. */
  public long get(Setting setting) {
    return chosen.getOrDefault(setting.name(), named(setting.name()).defaultValue());
  }

  String scheme() {
    return scheme;
  }

  private Setting named(String name) {
    Setting setting = known.get(name.strip().toLowerCase(Locale.ROOT));
    if (setting == null) {
      String valid = String.join(", ", known.keySet());
      throw new IllegalArgumentException(
          "Unknown setting '" + name + "' of " + scheme + "; choose from " + valid);
    }
    return setting;
  }
}
