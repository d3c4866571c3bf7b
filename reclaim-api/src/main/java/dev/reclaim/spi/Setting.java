package dev.reclaim.spi;

/**
 * A number that tunes a scheme.
 *
 * @param name lower case with hyphens
 * @param description one line for users
 * @param min the least value, which must work and should make rare paths common
 * @param defaultValue the value for production
 * @param max the greatest value
 */
public record Setting(String name, String description, long min, long defaultValue, long max) {
  /** Every scheme's: how many nodes move between a guard's cache and a pool at a time. */
  public static final Setting CACHE_SIZE =
      new Setting("cache-size", "nodes that a guard takes from a pool at a time", 1, 64, 4096);

  /** Checks that the default lies in the range. */
  public Setting {
    if (min > defaultValue || defaultValue > max) {
      throw new IllegalArgumentException("The default of " + name + " is outside its range");
    }
  }

  /** Returns every scheme's setting for how many retires pass between two collections. */
  public static Setting retireThreshold(long defaultValue) {
    return new Setting(
        "retire-threshold", "nodes that a guard retires between scans", 1, defaultValue, 1 << 24);
  }
}
