package dev.reclaim.testkit.internal.agent;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LLOAD;

import dev.reclaim.internal.Access;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Makes Agrona's buffers announce each raw access. A buffer touches memory only through {@code
 * UnsafeApi}, whose methods take an array (or null) and an offset, and whose names give the width
 * and the ordering. Hooking those calls covers every buffer, however it came by its address.
 */
final class BufferRewriter {
  private static final List<String> BUFFERS =
      List.of("org/agrona/AbstractMutableDirectBuffer", "org/agrona/concurrent/UnsafeBuffer");

  private static final String UNSAFE = "org/agrona/UnsafeApi";
  private static final String BASE_AND_OFFSET = "(Ljava/lang/Object;J";

  private static final Map<String, Long> WIDTHS =
      Map.of("Byte", 1L, "Short", 2L, "Char", 2L, "Int", 4L, "Float", 4L, "Long", 8L, "Double", 8L);

  /** The local variables that an array and an offset take together. */
  private static final int PLACE_SIZE = 3;

  /** A hook's arguments: an array, an offset, a length and a kind of access. */
  private static final int HOOK_STACK = 6;

  /** The arguments of {@code copyMemory}, which has the most. */
  private static final int SAVED_LOCALS = 8;

  private final String hooks;

  BufferRewriter(String hooks) {
    this.hooks = hooks;
  }

  static boolean isBuffer(String name) {
    return BUFFERS.contains(name);
  }

  /** Adds the hooks, and tells whether there was a place for any. */
  boolean rewrite(ClassNode type) {
    boolean changed = false;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call
            && call.owner.equals(UNSAFE)
            && call.desc.startsWith(BASE_AND_OFFSET)) {
          hook(method, call);
          changed = true;
        }
      }
      method.maxLocals += SAVED_LOCALS;
      method.maxStack += HOOK_STACK;
    }
    return changed;
  }

  /** Saves the call's arguments in new local variables, announces the access, and restores them. */
  private void hook(MethodNode method, MethodInsnNode call) {
    int first = method.maxLocals;
    InsnList code = new InsnList();
    InsnList restore = new InsnList();
    int local = first;
    for (Type argument : Type.getArgumentTypes(call.desc)) {
      code.insert(new VarInsnNode(argument.getOpcode(ISTORE), local));
      restore.add(new VarInsnNode(argument.getOpcode(ILOAD), local));
      local += argument.getSize();
    }
    if (call.name.equals("copyMemory")) {
      int length = first + 2 * PLACE_SIZE;
      announce(code, first, new VarInsnNode(LLOAD, length), Access.READ_BYTES);
      announce(code, first + PLACE_SIZE, new VarInsnNode(LLOAD, length), Access.WRITE_BYTES);
    } else if (call.name.equals("setMemory")) {
      announce(code, first, new VarInsnNode(LLOAD, first + PLACE_SIZE), Access.WRITE_BYTES);
    } else {
      Access access = accessOf(call.name);
      announce(code, first, new LdcInsnNode(widthOf(call.name)), access);
      if (!access.isPlain()) {
        InsnList after = new InsnList();
        // A CAS may have failed, so it counts as a read.
        after.add(new LdcInsnNode(access.writes() && !call.name.startsWith("compare") ? 1 : 0));
        after.add(new MethodInsnNode(INVOKESTATIC, hooks, "afterAtomicBufferAccess", "(Z)V"));
        method.instructions.insert(call, after);
      }
    }
    code.add(restore);
    method.instructions.insertBefore(call, code);
  }

  private void announce(InsnList code, int place, AbstractInsnNode length, Access access) {
    code.add(new VarInsnNode(ALOAD, place));
    code.add(new VarInsnNode(LLOAD, place + 1));
    code.add(length);
    code.add(new LdcInsnNode(access.name()));
    code.add(
        new MethodInsnNode(
            INVOKESTATIC, hooks, "beforeBufferAccess", BASE_AND_OFFSET + "JLjava/lang/String;)V"));
  }

  private static Access accessOf(String name) {
    if (name.contains("And")) {
      return Access.UPDATE;
    }
    boolean reads = name.startsWith("get");
    if (name.endsWith("Opaque")) {
      return reads ? Access.READ_OPAQUE : Access.WRITE_OPAQUE;
    }
    if (name.endsWith("Volatile") || name.endsWith("Acquire") || name.endsWith("Release")) {
      return reads ? Access.READ_ACQUIRE : Access.WRITE_RELEASE;
    }
    return reads ? Access.READ_BYTES : Access.WRITE_BYTES;
  }

  private static long widthOf(String name) {
    for (Map.Entry<String, Long> width : WIDTHS.entrySet()) {
      if (name.contains(width.getKey())) {
        return width.getValue();
      }
    }
    return 1;
  }
}
