package dev.reclaim.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.reclaim.Ref;
import dev.reclaim.hazard.HandOffCell.Content;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

/**
 * A hand-off reads the post just before each retry, which lets a rival in at exactly that point.
 */
class HandOffCellTest {
  private static final long OURS = 8;
  private static final long OTHER = 16;

  private final Queue<Runnable> beforeRetries = new ArrayDeque<>();
  private final HandOffCell cell = new HandOffCell(this::readPost);
  private long posted = OURS;

  private long readPost() {
    if (!beforeRetries.isEmpty()) {
      beforeRetries.remove().run();
    }
    return posted;
  }

  private void fill() {
    cell.handOff(cell.content(), OTHER, null);
  }

  private void empty() {
    cell.tryEmpty(cell.content());
  }

  /** A rival that read the post long ago makes the first attempt fail. */
  private Content handOffAgainst(Runnable... rivals) {
    Content first = cell.content();
    fill();
    beforeRetries.addAll(List.of(rivals));
    return cell.handOff(first, OURS, null);
  }

  @Test
  void oneFailureProvesNothing() {
    assertEquals(OTHER, handOffAgainst().node);
    assertEquals(OURS, cell.content().node);
  }

  @Test
  void aSecondFailureThatLeavesTheCellEmptyProvesNothing() {
    assertEquals(Ref.NULL, handOffAgainst(this::empty).node);
    assertEquals(OURS, cell.content().node);
  }

  @Test
  void givesUpAfterASecondFailureThatLeavesANode() {
    assertNull(handOffAgainst(this::fill));
    assertEquals(OTHER, cell.content().node);
  }

  @Test
  void givesUpAfterTheThirdFailure() {
    assertNull(handOffAgainst(this::empty, this::fill));
    assertEquals(OTHER, cell.content().node);
  }

  @Test
  void givesUpWhenThePostMovesOn() {
    assertNull(handOffAgainst(() -> posted = Ref.NULL));
  }

  @Test
  void theSameNodeAgainIsAnotherVersion() {
    fill();
    Content stale = cell.content();
    empty();
    fill();
    assertFalse(cell.tryEmpty(stale));
  }
}
