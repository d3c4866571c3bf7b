package dev.reclaim.testkit.internal.agent;

import static org.objectweb.asm.Opcodes.ACC_VOLATILE;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds where one class loader's application classes declare their members. It reads class files,
 * because a class must not be loaded while another is being rewritten.
 */
final class ClassOutlines {
  private static final String OBJECT = "java/lang/Object";

  /** A member is a name followed by a descriptor. */
  private record Outline(String superclass, Set<String> members, Set<String> volatileFields) {}

  private final Map<String, Outline> outlines = new ConcurrentHashMap<>();

  /** Notes a class that may have no class file. */
  void add(ClassNode type) {
    Outline outline =
        new Outline(
            Objects.requireNonNullElse(type.superName, OBJECT), new HashSet<>(), new HashSet<>());
    for (MethodNode method : type.methods) {
      outline.members.add(method.name + method.desc);
    }
    for (FieldNode field : type.fields) {
      outline.members.add(field.name + field.desc);
      if ((field.access & ACC_VOLATILE) != 0) {
        outline.volatileFields.add(field.name + field.desc);
      }
    }
    outlines.put(type.name, outline);
  }

  /**
   * Returns the class or superclass that declares the member, or else the nearest one that is not
   * the application's. Returns null if a class file is missing.
   */
  @Nullable String declarer(ClassLoader loader, String type, String member) {
    if (!Origin.isApplication(type)) {
      return type;
    }
    Outline outline = outline(loader, type);
    if (outline == null) {
      return null;
    }
    return outline.members.contains(member) ? type : declarer(loader, outline.superclass, member);
  }

  boolean mayBeVolatile(ClassLoader loader, String type, String field) {
    String declarer = declarer(loader, type, field);
    if (declarer == null) {
      return true;
    }
    Outline outline = outlines.get(declarer);
    return outline != null && outline.volatileFields.contains(field);
  }

  private @Nullable Outline outline(ClassLoader loader, String name) {
    if (!outlines.containsKey(name)) {
      try (InputStream file = loader.getResourceAsStream(name + ".class")) {
        if (file != null) {
          ClassNode type = new ClassNode();
          new ClassReader(file).accept(type, ClassReader.SKIP_CODE);
          add(type);
        }
      } catch (IOException | IllegalArgumentException unreadable) {
        return null;
      }
    }
    return outlines.get(name);
  }
}
