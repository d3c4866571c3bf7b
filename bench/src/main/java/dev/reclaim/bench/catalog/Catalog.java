package dev.reclaim.bench.catalog;

import dev.reclaim.bench.peer.Peers;
import dev.reclaim.bench.result.Cell;
import dev.reclaim.bench.spi.Structure;
import dev.reclaim.bench.spi.StructureProvider;
import dev.reclaim.bench.workload.Kind;
import dev.reclaim.spi.Scheme;
import dev.reclaim.spi.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Everything that can be measured, by name. Once it is built, it runs no plug-in's code. */
public final class Catalog {
  /**
   * A name for {@code --structure}.
   *
   * @param variants the structure, or several of which the fastest is reported
   * @param background whether it has a thread of its own
   */
  public record StructureEntry(
      String name,
      String description,
      Kind kind,
      boolean onHeap,
      boolean background,
      List<StructureRef> variants) {
    /** Tells whether its library must be fetched first. */
    public boolean isHeavy() {
      return variants.get(0).heavyPeer().isPresent();
    }
  }

  /** A name for {@code --reclaimer}, with its settings at their defaults. */
  public record ReclaimerEntry(
      String name, String guarantee, String className, Settings settings) {}

  /** Selects every entry. */
  public static final String ALL = "all";

  /** The reclaimer that never frees. */
  public static final ReclaimerEntry NONE = describe(new NoneScheme());

  private static final List<String> OWN_RECLAIMERS =
      List.of(
          Cell.NONE,
          Cell.IMMEDIATE,
          "epoch",
          "hazard",
          "hazard-fenced",
          "pass-the-buck",
          "anchor",
          "eras",
          "epoch-hazard",
          "hyaline",
          "ref-count");

  private final Map<String, StructureEntry> structures = new LinkedHashMap<>();
  private final Map<String, ReclaimerEntry> reclaimers = new LinkedHashMap<>();
  private final ClassLoader loader;
  private final Consumer<String> warn;

  /** Finds what the loader offers, and warns of whatever must be left out. */
  public Catalog(ClassLoader loader, Consumer<String> warn) {
    this.loader = loader;
    this.warn = warn;
    Services.load(StructureProvider.class, loader, Catalog::describeAll, warn).stream()
        .flatMap(List::stream)
        .forEach(entry -> add(structures, entry.name(), entry));
    add(structures, Peers.FASTEST_PRIORITY_QUEUE, fastestPriorityQueue());
    for (HeavyPeer peer : HeavyPeer.ALL) {
      // A plug-in that has such a name keeps it.
      structures.putIfAbsent(
          peer.name(),
          describe(peer.structure(), new StructureRef(HeavyPeer.class.getName(), peer.name())));
    }

    List<ReclaimerEntry> schemes = new ArrayList<>(List.of(NONE, describe(new ImmediateScheme())));
    schemes.addAll(Services.load(Scheme.class, loader, Catalog::describe, warn));
    // Ours come first and in their usual order; the rest have index -1, which is greatest unsigned.
    schemes.sort(
        Comparator.comparing(
            entry -> OWN_RECLAIMERS.indexOf(entry.name()), Integer::compareUnsigned));
    schemes.forEach(entry -> add(reclaimers, entry.name(), entry));
  }

  /** Returns the structures, ours first. */
  public List<StructureEntry> structures() {
    return List.copyOf(structures.values());
  }

  /** Returns the reclaimers, the yardsticks first. */
  public List<ReclaimerEntry> reclaimers() {
    return List.copyOf(reclaimers.values());
  }

  /** Finds a structure by its name in any case, or by the name of its class. */
  public StructureEntry structure(String name) {
    StructureEntry entry = structures.get(key(name));
    if (entry != null) {
      return entry;
    }
    try {
      StructureRef ref = new StructureRef(name.strip(), name.strip());
      return describe(ref.resolve(loader), ref);
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw unknown("structure", name, structures().stream().map(StructureEntry::name).toList());
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw new IllegalArgumentException(
          name + " is not a structure with a public constructor (Reclaimer, long capacity)", e);
    }
  }

  /** Finds a reclaimer by its name in any case. */
  public ReclaimerEntry reclaimer(String name) {
    ReclaimerEntry entry = reclaimers.get(key(name));
    if (entry == null) {
      throw unknown("reclaimer", name, reclaimers().stream().map(ReclaimerEntry::name).toList());
    }
    return entry;
  }

  /** Returns the form in which names are compared. */
  public static String key(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  private <T> void add(Map<String, T> entries, String name, T entry) {
    String key = key(name);
    if (key.isEmpty() || key.contains(",")) {
      warn.accept("Skipping the plug-in '" + name + "': a name cannot be empty or have a comma");
    } else if (key.equals(ALL) || key.equals(Cell.GC) || entries.putIfAbsent(key, entry) != null) {
      warn.accept("Skipping the plug-in '" + name + "': that name is taken");
    }
  }

  private StructureEntry fastestPriorityQueue() {
    return new StructureEntry(
        Peers.FASTEST_PRIORITY_QUEUE,
        "measures both of the JDK's priority queues and reports the faster",
        Kind.PRIORITY_QUEUE,
        true,
        false,
        Peers.PRIORITY_QUEUES.stream().map(name -> structure(name).variants().get(0)).toList());
  }

  private static List<StructureEntry> describeAll(StructureProvider provider) {
    String className = provider.getClass().getName();
    return provider.structures().stream()
        .map(structure -> describe(structure, new StructureRef(className, structure.name())))
        .toList();
  }

  private static StructureEntry describe(Structure<?> structure, StructureRef ref) {
    return new StructureEntry(
        structure.name(),
        structure.description(),
        Kind.of(structure.type()),
        structure.isOnHeap(),
        structure.hasBackground(),
        List.of(ref));
  }

  private static ReclaimerEntry describe(Scheme scheme) {
    return new ReclaimerEntry(
        Objects.requireNonNull(scheme.name(), "name"),
        Objects.requireNonNull(scheme.guarantee(), "guarantee"),
        scheme.getClass().getName(),
        Settings.defaults(scheme));
  }

  private static IllegalArgumentException unknown(String what, String name, List<String> valid) {
    return new IllegalArgumentException(
        "Unknown " + what + " '" + name + "'; choose from " + String.join(", ", valid));
  }
}
