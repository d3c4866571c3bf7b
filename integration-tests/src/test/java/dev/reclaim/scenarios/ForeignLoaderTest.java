package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.Structures;
import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** The library in an application's own class loader, as a server or a plug-in host has it. */
class ForeignLoaderTest {
  @Test
  void itWorksOnTheHostsThreadsAndLetsItsLoaderBeCollected() throws Exception {
    int schemes = Reclaimer.schemes().size();
    // JNA has a thread that lives for up to a minute after its last use, and keeps its own loader.
    Predicate<String> jars = jar -> Boolean.getBoolean("reclaim.stress") || !jar.contains("jna-");
    assertEquals(
        100 * schemes + " scanned, collected",
        ChildJvm.run(Host.class, jars, ChildJvm.OPENS, ChildJvm.NATIVE));
  }

  /** Its context class loader has another copy of the library, which must not get in the way. */
  static final class Host {
    public static void main(String[] args) throws Exception {
      ExecutorService survivor = Executors.newSingleThreadExecutor();
      survivor.submit(() -> {}).get();
      try {
        WeakReference<ClassLoader> loader = deployAndUndeploy(survivor);
        for (int i = 0; i < 900 && loader.get() != null; i++) {
          System.gc();
          Thread.sleep(100);
        }
        System.out.println(loader.get() == null ? ", collected" : ", kept");
      } finally {
        survivor.shutdown();
      }
    }

    private static WeakReference<ClassLoader> deployAndUndeploy(ExecutorService thread)
        throws Exception {
      List<URL> urls = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
        urls.add(new File(entry).toURI().toURL());
      }
      try (URLClassLoader loader =
          new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
        Class<?> type = loader.loadClass(Host.class.getName().replace("Host", "Application"));
        LongSupplier application = (LongSupplier) type.getConstructor().newInstance();
        long scanned = CompletableFuture.supplyAsync(application::getAsLong, thread).get();
        System.out.print(scanned + " scanned");
        return new WeakReference<>(loader);
      }
    }
  }

  /** Public, because the host is in another loader. */
  public static final class Application implements LongSupplier {
    @Override
    public long getAsLong() {
      long scanned = 0;
      for (Scheme scheme : Reclaimer.schemes()) {
        try (Reclaimer reclaimer = Reclaimer.create(scheme.name());
            OrderedLongMap map = Structures.bplusTree(reclaimer, 1000)) {
          for (int key = 0; key < 100; key++) {
            map.put(key, key);
          }
          scanned += map.scan(0, 1000, 1000, (key, value) -> {});
          reclaimer.flush();
        }
      }
      return scanned;
    }
  }
}
