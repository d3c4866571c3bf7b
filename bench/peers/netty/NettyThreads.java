import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Gives JMH Netty's own kind of thread. On any other, Netty finds its caches more slowly, and does
 * not recycle its buffer objects.
 */
public final class NettyThreads extends ThreadPoolExecutor {
  public NettyThreads(int threads, String name) {
    super(
        threads,
        threads,
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        new DefaultThreadFactory(name, /* daemon= */ true));
  }
}
