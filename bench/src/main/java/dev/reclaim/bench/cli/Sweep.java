package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.catalog.Catalog.ReclaimerEntry;
import dev.reclaim.bench.run.Plan.Configured;
import dev.reclaim.spi.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One {@code --set}: values to try for a setting.
 *
 * @param name a setting of any reclaimer that has it, or {@code reclaimer.setting} for just one
 */
record Sweep(String name, List<Long> values) {
  static Sweep parse(String text) {
    int equals = text.lastIndexOf('=');
    if (equals < 1) {
      throw new IllegalArgumentException(
          "'" + text + "' is not [RECLAIMER.]SETTING=VALUE,..., such as retire-threshold=64,1k");
    }
    return new Sweep(
        Catalog.key(text.substring(0, equals)),
        Arrays.stream(text.substring(equals + 1).split(",", -1))
            .map(Quantities::size)
            .distinct()
            .toList());
  }

  /** Returns each reclaimer with every combination of the values that apply to it. */
  static List<Configured> expand(List<ReclaimerEntry> reclaimers, List<Sweep> sweeps) {
    List<Configured> all =
        reclaimers.stream()
            .map(reclaimer -> new Configured(reclaimer, Map.of(), List.of()))
            .toList();
    for (Sweep sweep : sweeps) {
      sweep.checkKnown(reclaimers);
      all = all.stream().flatMap(sweep::vary).toList();
    }
    return all;
  }

  private Stream<Configured> vary(Configured base) {
    ReclaimerEntry reclaimer = base.reclaimer();
    List<Configured> varied = new ArrayList<>();
    for (String setting : settingsOf(reclaimer).toList()) {
      if (base.settings().containsKey(setting)) {
        throw new IllegalArgumentException(
            "--set gives " + setting + " twice; list its values once, with commas");
      }
      for (long value : values) {
        var unused = reclaimer.settings().with(setting, value); // Throws if it is out of range.
        Map<String, Long> settings = new TreeMap<>(base.settings());
        settings.put(setting, value);
        varied.add(new Configured(reclaimer, settings, List.of()));
      }
    }
    return varied.isEmpty() ? Stream.of(base) : varied.stream();
  }

  private Stream<String> settingsOf(ReclaimerEntry reclaimer) {
    String prefix = Catalog.key(reclaimer.name()) + ".";
    return names(reclaimer)
        .filter(setting -> name.equals(setting) || name.equals(prefix + setting));
  }

  private void checkKnown(List<ReclaimerEntry> reclaimers) {
    if (reclaimers.stream().flatMap(this::settingsOf).findAny().isEmpty()) {
      String valid =
          reclaimers.stream().flatMap(Sweep::names).distinct().collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          "None of the chosen reclaimers has the setting '" + name + "'; choose from " + valid);
    }
  }

  private static Stream<String> names(ReclaimerEntry reclaimer) {
    return reclaimer.settings().all().stream().map(Setting::name);
  }
}
