package dev.reclaim.scenarios;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects the library's warnings while it is open, and keeps them off the console. */
final class LoggedWarnings extends Handler implements AutoCloseable {
  private final Logger logger = Logger.getLogger("dev.reclaim");
  private final List<String> messages = new CopyOnWriteArrayList<>();

  LoggedWarnings() {
    logger.addHandler(this);
    logger.setUseParentHandlers(false);
  }

  long containing(String text) {
    return messages.stream().filter(message -> message.contains(text)).count();
  }

  @Override
  public void publish(LogRecord record) {
    messages.add(record.getMessage());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
  }
}
