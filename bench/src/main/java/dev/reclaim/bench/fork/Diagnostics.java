package dev.reclaim.bench.fork;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** Gives this JVM the commands that {@code jcmd} would. */
final class Diagnostics {
  private Diagnostics() {}

  /** Returns the command's output, or nothing if this JVM has no such command. */
  static String run(String command) {
    try {
      ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      return String.valueOf(
          ManagementFactory.getPlatformMBeanServer().invoke(commands, command, null, null));
    } catch (JMException unsupported) {
      return "";
    }
  }
}
