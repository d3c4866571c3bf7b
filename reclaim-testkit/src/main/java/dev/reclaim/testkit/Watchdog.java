package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.lang.reflect.Method;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test on a thread of its own. A test that hangs then fails with that thread's stack, a
 * guard that one test leaves open cannot excuse an access in the next, and the stacks that checked
 * mode records are short.
 */
final class Watchdog implements InvocationInterceptor {
  @Override
  public void interceptTestMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context) {
    assertTimeoutPreemptively(Effort.patience(), () -> test.proceed());
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context) {
    interceptTestMethod(test, method, context);
  }
}
