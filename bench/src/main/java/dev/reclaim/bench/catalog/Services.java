package dev.reclaim.bench.catalog;

import dev.reclaim.bench.result.Failure;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;

/** Finds services, and goes on past one that is missing, throws or hangs. */
final class Services {
  private static final int PATIENCE_SECONDS = 5;

  private Services() {}

  /** Describes each provider that works, and warns of each that does not. */
  static <S, T> List<T> load(
      Class<S> service, ClassLoader loader, Function<S, T> describe, Consumer<String> warn) {
    List<T> found = new ArrayList<>();
    Iterator<ServiceLoader.Provider<S>> providers =
        ServiceLoader.load(service, loader).stream().iterator();
    while (true) {
      try {
        if (!providers.hasNext()) {
          return found;
        }
        ServiceLoader.Provider<S> provider = providers.next();
        FutureTask<T> task = new FutureTask<>(() -> describe.apply(provider.get()));
        Thread thread = new Thread(task, "plug-in");
        thread.setDaemon(true);
        thread.start();
        collect(task, provider.type().getName(), found, warn);
      } catch (ServiceConfigurationError | LinkageError e) {
        warn.accept("Skipping a plug-in: " + Failure.describe(e));
      }
    }
  }

  private static <T> void collect(
      FutureTask<T> task, String name, List<T> found, Consumer<String> warn) {
    try {
      found.add(task.get(PATIENCE_SECONDS, TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      warn.accept("Skipping the plug-in " + name + ": " + Failure.describe(e));
    } catch (TimeoutException e) {
      warn.accept("Skipping the plug-in " + name + ": no answer in " + PATIENCE_SECONDS + " s");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
