package dev.reclaim.structures.list;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.anchor.AnchorScheme;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Where the cursor drops its anchors, in a list of the keys from 1 to 10. */
class ListCursorTest {
  private static final String AT_HEAD = "anchor " + Long.MIN_VALUE;

  private final Reclaimer reclaimer =
      Reclaimer.builder(new AnchorScheme()).set("anchor-distance", 3).build();
  private final NodePool nodes = reclaimer.pool("list", ListNode.BYTES, 1024).build();
  private final long head = nodes.newRoot(ListNode.BYTES);
  private final List<String> events = new ArrayList<>();
  private final Guard guard = recording(nodes.enter());

  @BeforeEach
  void fill() {
    for (long key = 1; key <= 10; key++) {
      assertTrue(at(key).insert(guard, nodes, key, key));
    }
    events.clear();
  }

  @AfterEach
  void close() {
    guard.close();
    reclaimer.close();
  }

  @Test
  void dropsAnAnchorEveryFewNodesAcrossSeeks() {
    ListCursor cursor = at(5);
    assertTrue(cursor.advance(guard, nodes));
    assertFalse(cursor.seek(guard, nodes, 11));
    assertEquals(List.of(AT_HEAD, "anchor 3", "anchor 6", "anchor 9"), events);
  }

  @Test
  void dropsAnAnchorAfterEachNodeThatItUnlinksOnTheWay() {
    for (long key : new long[] {4, 3, 1}) {
      assertTrue(at(key).freeze());
    }
    events.clear();
    assertEquals(9, at(9).key());
    assertEquals(
        List.of(AT_HEAD, "retire", AT_HEAD, "retire", "anchor 2", "retire", "anchor 2", "anchor 7"),
        events);
  }

  private ListCursor at(long key) {
    ListCursor cursor = ListCursor.atHead(guard, nodes, head);
    cursor.seek(guard, nodes, key);
    return cursor;
  }

  private Guard recording(Guard real) {
    return (Guard)
        Proxy.newProxyInstance(
            Guard.class.getClassLoader(),
            new Class<?>[] {Guard.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("dropAnchor")) {
                events.add("anchor " + arguments[1]);
              } else if (method.getName().equals("retire")) {
                events.add("retire");
              }
              return method.invoke(real, arguments);
            });
  }
}
