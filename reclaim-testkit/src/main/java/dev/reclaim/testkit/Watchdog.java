package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.internal.agent.Origin;
import java.lang.reflect.Method;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test on a thread of its own. A test that hangs then fails with that thread's stack, a
 * guard that one test leaves open cannot excuse an access in the next, and the stacks that checked
 * mode records are short. A failure also gets the command that repeats it.
 */
final class Watchdog implements InvocationInterceptor {
  @Override
  public void interceptTestMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context) {
    try {
      assertTimeoutPreemptively(
          Effort.patience(),
          () -> {
            Thread.currentThread().setName("test"); // Reports name the thread.
            test.proceed();
          });
    } catch (Report | OwnershipException failure) {
      throw Report.of(failure, rerun(method));
    } catch (AssertionError failure) {
      // An assertion in a test of the user's own stays as it is, for the IDE to show.
      throw !Origin.isApplicationClass(method.getExecutable().getDeclaringClass().getName())
          ? Report.of(failure, rerun(method))
          : failure;
    }
  }

  /** Returns the command that runs this one test again, with the same calls and schedules. */
  private static String rerun(ReflectiveInvocationContext<Method> method) {
    Class<?> suite = method.getTargetClass();
    String name = suite.getName().substring(suite.getName().lastIndexOf('.') + 1);
    StringBuilder command = new StringBuilder("Rerun: mvn test -Dtest='").append(name);
    command.append('#').append(method.getExecutable().getName()).append("' ");
    command.append(Effort.asOptions());
    for (Object argument : method.getArguments()) {
      if (argument instanceof Scheme scheme) {
        command.append(" -Dreclaim.scheme=").append(scheme.name());
      }
    }
    return command.toString();
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context) {
    interceptTestMethod(test, method, context);
  }
}
