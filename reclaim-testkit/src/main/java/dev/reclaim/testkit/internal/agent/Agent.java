package dev.reclaim.testkit.internal.agent;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;

/**
 * Attaches to this JVM and adds calls of checked mode's hooks to classes, both those that are
 * loaded already and those still to come. {@link BufferRewriter} handles Agrona's buffers, and
 * {@link SyncRewriter} the application's classes. The added code has no branches, so a class keeps
 * its stack map frames.
 */
public final class Agent implements ClassFileTransformer {
  private final Class<?> hooks;
  private final boolean watchesSync;
  private final BufferRewriter buffers;
  private final SyncRewriter sync;

  private Agent(Class<?> hooks, boolean watchesSync) {
    this.hooks = hooks;
    this.watchesSync = watchesSync;
    buffers = new BufferRewriter(Type.getInternalName(hooks));
    sync = new SyncRewriter(Type.getInternalName(hooks));
  }

  /**
   * Starts rewriting.
   *
   * @param hooks the class whose static methods the added code calls
   * @param watchesSync whether to rewrite the application's classes as well as the buffers
   * @throws IllegalStateException if this JVM does not let an agent attach
   */
  public static void install(Class<?> hooks, boolean watchesSync) {
    Instrumentation instrumentation = attach();
    Agent agent = new Agent(hooks, watchesSync);
    // This initializes the classes that decide what to rewrite, before class loading needs them.
    agent.loadedTargets(instrumentation);
    instrumentation.addTransformer(agent, true);
    try {
      instrumentation.retransformClasses(agent.loadedTargets(instrumentation));
    } catch (UnmodifiableClassException e) {
      throw new IllegalStateException("The JVM refused to rewrite a class", e);
    }
  }

  /** Calls Byte Buddy by reflection, because javac warns of annotations that its jar lacks. */
  private static Instrumentation attach() {
    try {
      Class<?> byteBuddy = Class.forName("net.bytebuddy.agent.ByteBuddyAgent");
      return (Instrumentation) byteBuddy.getMethod("install").invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private Class<?>[] loadedTargets(Instrumentation instrumentation) {
    List<Class<?>> targets = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      if (!type.isArray()
          && instrumentation.isModifiableClass(type)
          && isTarget(type.getModule(), type.getClassLoader(), Type.getInternalName(type))) {
        targets.add(type);
      }
    }
    return targets.toArray(Class<?>[]::new);
  }

  private boolean isTarget(Module module, @Nullable ClassLoader loader, String name) {
    return !module.isNamed()
        && seesHooks(loader)
        && (BufferRewriter.isBuffer(name) || (watchesSync && Origin.isApplication(name)));
  }

  private boolean seesHooks(@Nullable ClassLoader loader) {
    return loader != null && (loader == hooks.getClassLoader() || seesHooks(loader.getParent()));
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (name == null || loader == null || !isTarget(module, loader, name)) {
      return null;
    }
    ClassNode type = new ClassNode();
    ClassReader reader = new ClassReader(bytes);
    reader.accept(type, 0);
    if (!(BufferRewriter.isBuffer(name) ? buffers.rewrite(type) : sync.rewrite(type, loader))) {
      return null;
    }
    ClassWriter writer = new ClassWriter(reader, 0);
    type.accept(writer);
    return writer.toByteArray();
  }
}
