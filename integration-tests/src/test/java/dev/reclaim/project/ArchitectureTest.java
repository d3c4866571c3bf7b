package dev.reclaim.project;

import static com.tngtech.archunit.core.domain.JavaModifier.SYNCHRONIZED;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import org.agrona.UnsafeApi;
import org.junit.jupiter.api.Test;

/** The rules between modules, checked on the compiled classes. */
class ArchitectureTest {
  private static final String STRUCTURES = "dev.reclaim.structures..";
  private static final String[] API = {
    "dev.reclaim", "dev.reclaim.collection", "dev.reclaim.spi", "dev.reclaim.internal.."
  };
  private static final String[] ALGORITHMS = {
    STRUCTURES, "dev.reclaim.hazard", "dev.reclaim.epoch", "dev.reclaim.anchor"
  };
  private static final String TESTS =
      ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains(TESTS))
          .importPackages("dev.reclaim");

  @Test
  void modulesDependOnTheApiAndNeverOnEachOther() {
    var modules = layeredArchitecture().consideringOnlyDependenciesInLayers();
    modules = modules.layer("api").definedBy(API).whereLayer("api").mayNotAccessAnyLayer();
    for (String module : new String[] {"hazard", "epoch", "anchor", "structures", "testkit"}) {
      modules = modules.layer(module).definedBy("dev.reclaim." + module + "..");
      modules = modules.whereLayer(module).mayOnlyAccessLayers("api");
    }
    modules.check(CLASSES);
  }

  @Test
  void theAllocatorClosingAndEventsKnowNothingOfGuardsOrSchemes() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.reclaim.internal.alloc", "dev.reclaim.internal.closing",
            "dev.reclaim.internal.events", "dev.reclaim.internal.os")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.reclaim.spi", "dev.reclaim.internal.scheme")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Guard.class, Reclaimer.class)
        .check(CLASSES);
    slices().matching("dev.reclaim.internal.(*)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void aStructureCannotTellWhichSchemeItHas() {
    noClasses()
        .that()
        .resideInAPackage(STRUCTURES)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.reclaim.spi", "dev.reclaim.internal..")
        .orShould()
        .callMethod(Reclaimer.class, "name")
        .orShould()
        .callMethod(Stats.class, "counters")
        .check(CLASSES);
  }

  @Test
  void algorithmsReachNodeMemoryThroughOneClass() {
    noClasses()
        .that()
        .resideInAnyPackage(ALGORITHMS)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(UnsafeApi.class)
        .check(CLASSES);
  }

  @Test
  void algorithmsTakeNoLocks() {
    noMethods()
        .that()
        .areDeclaredInClassesThat()
        .resideInAnyPackage(ALGORITHMS)
        .should()
        .haveModifier(SYNCHRONIZED)
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(ALGORITHMS)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.util.concurrent.locks")
        .check(CLASSES);
  }

  @Test
  void familiesOfStructuresFormNoCycle() {
    slices().matching("dev.reclaim.structures.(*)..").should().beFreeOfCycles().check(CLASSES);
  }
}
