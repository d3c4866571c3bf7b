package dev.reclaim.testkit.internal.agent;

import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Brackets with hooks whatever may synchronize threads on the Java heap: synchronized blocks and
 * methods, accesses to volatile fields, and calls of code that is not rewritten, such as the JDK's.
 * A call is assumed to synchronize unless it is listed here. So an omission from the lists can hide
 * a race, but cannot cause a false alarm.
 */
final class SyncRewriter {
  /** The starts of the names of classes that order nothing that a structure may rely on. */
  private static final List<String> UNSYNCHRONIZED_CLASSES =
      List.of(
          "dev/reclaim/BlockPool",
          "dev/reclaim/GuardLocal",
          "dev/reclaim/Memory",
          "dev/reclaim/NodePool",
          "dev/reclaim/Reclaimer",
          "dev/reclaim/Ref",
          "dev/reclaim/collection/",
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Double",
          "java/lang/Enum",
          "java/lang/Float",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Math",
          "java/lang/Short",
          "java/lang/String",
          "java/lang/System",
          "java/lang/ThreadLocal",
          "java/nio/Byte",
          "java/util/Array",
          "java/util/HashMap",
          "java/util/Objects",
          "java/util/Optional",
          "java/util/Random",
          "java/util/SplittableRandom",
          "java/util/concurrent/ThreadLocalRandom",
          "java/util/concurrent/atomic/LongAdder",
          "kotlin/jvm/internal/",
          "org/agrona/BitUtil",
          "org/agrona/collections/",
          // Checked mode sees the accesses of these one by one.
          "org/agrona/DirectBuffer",
          "org/agrona/Expandable",
          "org/agrona/MutableDirectBuffer",
          "org/agrona/concurrent/AtomicBuffer",
          "org/agrona/concurrent/UnsafeBuffer",
          // Lincheck's own hooks.
          "sun/nio/ch/lincheck/");

  private static final Set<String> UNSYNCHRONIZED_METHODS =
      Set.of("<init>", "currentThread", "onSpinWait", "reachabilityFence", "sleep", "yield");

  private final String hooks;
  private final Map<ClassLoader, ClassOutlines> outlines =
      Collections.synchronizedMap(new WeakHashMap<>());

  SyncRewriter(String hooks) {
    this.hooks = hooks;
  }

  /** Adds the hooks, and tells whether there was a place for any. */
  boolean rewrite(ClassNode type, ClassLoader loader) {
    ClassOutlines known = outlines.computeIfAbsent(loader, unused -> new ClassOutlines());
    known.add(type);
    // No class declares the empty member, so this is the nearest superclass from a library.
    String base = known.declarer(loader, type.name, "");
    if (base != null && base.startsWith("dev/reclaim/spi/")) {
      return false; // A structure must not rely on the ordering that one scheme happens to give.
    }
    boolean changed = false;
    for (MethodNode method : type.methods) {
      int size = method.instructions.size();
      rewrite(method, known, loader);
      changed |= method.instructions.size() > size;
    }
    return changed;
  }

  private void rewrite(MethodNode method, ClassOutlines known, ClassLoader loader) {
    InsnList code = method.instructions;
    boolean locked = (method.access & ACC_SYNCHRONIZED) != 0 && code.size() > 0;
    for (AbstractInsnNode instruction : code.toArray()) {
      int opcode = instruction.getOpcode();
      if (opcode == MONITORENTER) {
        code.insertBefore(instruction, begin());
      } else if ((opcode == MONITOREXIT && !isRetriedForEver(instruction, method))
          || (locked && opcode >= IRETURN && opcode <= RETURN)) {
        code.insertBefore(instruction, end());
      } else if (maySynchronize(instruction, known, loader)) {
        code.insertBefore(instruction, begin());
        code.insert(instruction, end());
      }
    }
    if (locked) {
      code.insert(begin());
    }
  }

  /**
   * The handler that unlocks a synchronized block after an exception also handles its own
   * exceptions. A hook there would loop if it threw, as it does when Lincheck abandons an execution
   * or the stack is full.
   */
  private static boolean isRetriedForEver(AbstractInsnNode instruction, MethodNode method) {
    InsnList code = method.instructions;
    int at = code.indexOf(instruction);
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      int handler = code.indexOf(block.handler);
      if (code.indexOf(block.start) <= handler && handler < at && at < code.indexOf(block.end)) {
        return true;
      }
    }
    return false;
  }

  private static boolean maySynchronize(
      AbstractInsnNode instruction, ClassOutlines known, ClassLoader loader) {
    if (instruction instanceof FieldInsnNode field) {
      return known.mayBeVolatile(loader, field.owner, field.name + field.desc);
    }
    if (!(instruction instanceof MethodInsnNode call)
        || call.owner.startsWith("[")
        || UNSYNCHRONIZED_METHODS.contains(call.name)) {
      return false;
    }
    String declarer = known.declarer(loader, call.owner, call.name + call.desc);
    return declarer == null || !(Origin.isApplication(declarer) || isUnsynchronized(declarer));
  }

  /** Object's {@code wait} is no exception, since it is called inside a synchronized block. */
  private static boolean isUnsynchronized(String type) {
    return type.equals("java/lang/Object")
        || type.equals("dev/reclaim/Guard")
        || Origin.startsWithAny(type, UNSYNCHRONIZED_CLASSES);
  }

  private MethodInsnNode begin() {
    return new MethodInsnNode(INVOKESTATIC, hooks, "beginHeapSync", "()V");
  }

  private MethodInsnNode end() {
    return new MethodInsnNode(INVOKESTATIC, hooks, "endHeapSync", "()V");
  }
}
