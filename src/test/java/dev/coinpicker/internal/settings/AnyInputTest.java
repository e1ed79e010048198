package dev.coinpicker.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.hash.Hashing;
import dev.coinpicker.model.Units;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Huge and random input is read right, or refused in one short line. */
class AnyInputTest {
  private final SplittableRandom random = new SplittableRandom(14);

  @TempDir Path folder;

  private Settings read(String text) throws IOException {
    return SettingsReader.read(Files.writeString(folder.resolve("app.properties"), text));
  }

  private void assertShort(IllegalArgumentException e) {
    String message = e.getMessage().replace(folder.toString(), "");
    assertTrue(message.length() < 300 && message.lines().count() == 1, message);
  }

  private String jumble(int most, String... parts) {
    return random
        .ints(random.nextInt(most), 0, parts.length)
        .mapToObj(i -> parts[i])
        .collect(joining());
  }

  @Test
  void aHundredThousandFrozenCoinsLoad() throws IOException {
    String coins =
        IntStream.range(0, 100_000)
            .mapToObj(i -> Hashing.sha256().hashInt(i) + ":0")
            .collect(joining(",\\\n  "));
    assertEquals(100_000, read("coinselection.frozen=" + coins).get(Setting.FROZEN).size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "max-fee=", "seed=", "strategic.lambda=0.", "excluded-addresses=", "goal="})
  void aMillionDigitsAreRefused(String start) {
    String text = Setting.PREFIX + start + "1".repeat(1_000_000);
    assertShort(assertThrows(IllegalArgumentException.class, () -> read(text)));
  }

  @Test
  void theFileSizeHasALimit() throws IOException {
    String full = "coinselection.min-depth=3\n#";
    String atLimit = full + "x".repeat(PropertiesText.MAX_BYTES - full.length());
    assertEquals(3, read(atLimit).get(Setting.MIN_DEPTH));
    assertShort(assertThrows(IllegalArgumentException.class, () -> read(atLimit + "x")));
  }

  @Test
  void noLinesAboveHideACap() throws IOException {
    int accepted = 0;
    for (int i = 0; i < 2000; i++) {
      String above =
          jumble(
              8,
              "coinselection",
              ".",
              "seed",
              "=",
              ":",
              "1",
              "\\",
              "\\u",
              "\n",
              "\r",
              " ",
              "#",
              "[",
              "]",
              "{",
              "app",
              "\u200B");
      try {
        Settings settings = read(above + "\ncoinselection.max-fee=7 sat");
        assertEquals(7, settings.get(Setting.MAX_FEE).value, above);
        accepted++;
      } catch (IllegalArgumentException e) {
        assertShort(e);
      }
    }
    assertTrue(accepted > 1000);
  }

  @Test
  void anAmountIsExactlyItsNumber() {
    for (int i = 0; i < 20_000; i++) {
      String number = jumble(8, "0", "0", "1", "9", "000", ".", ",", "-", "e", "\n");
      try {
        long sat = Units.parseAmount(number + "mBTC").value;
        assertEquals(0, new BigDecimal(number.strip()).compareTo(BigDecimal.valueOf(sat, 5)));
      } catch (IllegalArgumentException e) {
        assertEquals(IllegalArgumentException.class, e.getClass());
        assertShort(e);
      }
    }
  }

  @Test
  void storedSettingsWithAnyByteChangedAreRefused() {
    byte[] data = StoredFormat.write(Map.of("coinselection.max-fee", "7 sat"));
    for (int i = 0; i < 5000; i++) {
      byte[] damaged = data.clone();
      damaged[random.nextInt(data.length)] ^= (byte) random.nextInt(1, 256);
      assertThrows(
          IllegalArgumentException.class,
          () -> StoredFormat.read(damaged),
          new String(damaged, UTF_8));
    }
  }
}
