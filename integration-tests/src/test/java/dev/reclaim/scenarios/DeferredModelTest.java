package dev.reclaim.scenarios;

import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.ModelChecker;
import dev.reclaim.testkit.Race;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.Subject;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Explores the interleavings inside deferring, refreshing and returning. No scheme takes part in a
 * grace period, so one is enough.
 */
@Tag(SchemeSuite.CHECKED)
class DeferredModelTest extends SchemeSuite {
  private static final Call<SwappedResource> READ = call("read()", SwappedResource::read);
  private static final Call<SwappedResource> REPLACE = call("replace()", SwappedResource::replace);

  private static Call<SwappedResource> call(String name, Consumer<SwappedResource> action) {
    return new Call<>(
        name,
        resource -> {
          action.accept(resource);
          return "done";
        });
  }

  @Test
  void neverClosedUnderAReaderNeverTwiceAndNeverLeftOpen() {
    Subject<SwappedResource> subject =
        new Subject<>(
            "a swapped resource",
            () -> Reclaimer.create("epoch"),
            SwappedResource::new,
            () -> new SwappedResource(null),
            SwappedResource::open,
            resource -> {});
    new ModelChecker()
        .insideScheme()
        .add(subject, new Race<>(List.of(READ), List.of(List.of(READ, READ), List.of(REPLACE))))
        .add(
            subject, new Race<>(List.of(), List.of(List.of(READ, REPLACE), List.of(READ, REPLACE))))
        .check(Boolean.getBoolean("reclaim.stress") ? 20_000 : 100);
  }
}
