package dev.reclaim.bench.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantitiesTest {
  @ParameterizedTest
  @ValueSource(strings = {"1M", "1m", "1_000_000", "1000000", "1000k", "1000K", " 1 M ", "1e6"})
  void readsAMillionHoweverItIsTyped(String text) {
    assertEquals(1_000_000, Quantities.size(text));
  }

  @ParameterizedTest
  @CsvSource({"1.5k, 1500", ".5M, 500000", "4Ki, 4096", "2g, 2000000000", "0, 0"})
  void readsFractionsAndBinaryUnits(String text, long expected) {
    assertEquals(expected, Quantities.size(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "k", "-1", "1.5", "1x", "1kk", "0x10", "1e99", "000", "1.000", "1.500.000"})
  void refusesWhatIsNotClearlyAWholeNumber(String text) {
    assertThrows(IllegalArgumentException.class, () -> Quantities.size(text));
  }

  @ParameterizedTest
  @CsvSource({"500ms, 500", "2s, 2000", "2S, 2000", "0.25 s, 250", "1.5min, 90000", "0, 0"})
  void readsTimes(String text, long millis) {
    assertEquals(Duration.ofMillis(millis), Quantities.time(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5", "-1s", "0.5ms", "1,5s", "25h", "soon"})
  void refusesWhatIsNotClearlyATime(String text) {
    assertThrows(IllegalArgumentException.class, () -> Quantities.time(text));
  }
}
