package dev.coinpicker.internal.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.SettingsException;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private static final String CLEAN =
      "# café\nhost.path=C:\\users\\me\ncoinselection.algorithm=branch-and-bound\ncoinselection.max-fee=0.001 BTC\n";

  @TempDir Path directory;

  private Path file(byte[] content) throws IOException {
    return Files.write(directory.resolve("wallet.properties"), content);
  }

  static Stream<byte[]> savedByPeople() {
    return Stream.of(
        CLEAN.getBytes(UTF_8),
        CLEAN.getBytes(ISO_8859_1),
        CLEAN.getBytes(UTF_16LE),
        CLEAN.getBytes(UTF_16BE),
        ("\uFEFF" + CLEAN).getBytes(UTF_16LE),
        ("\uFEFF" + CLEAN).getBytes(UTF_16BE),
        CLEAN.replace("\n", "  \r\n").getBytes(UTF_8),
        CLEAN.replace("\n", "\r").getBytes(UTF_8),
        "\uFEFFCoinSelection.Algorithm : BnB\ncoinselection.MAX_FEE = 100000\u00A0SAT"
            .getBytes(UTF_8),
        "coinselection.algorithm=branch_\\\n  and_bound\ncoinselection.maxFee 1mBTC"
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedByPeople")
  void everySpellingReadsTheSame(byte[] content) throws Exception {
    Settings settings = SettingsReader.read(file(content));
    assertEquals("branch-and-bound", settings.get(Setting.ALGORITHM));
    assertEquals(100_000, settings.get(Setting.MAX_FEE).value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      coinselection.algoritm=fifo              | did you mean 'coinselection.algorithm'
      coinselection.gamma=0.5                  | did you mean 'coinselection.optimization.gamma'
      coinselection.algorithm=knapsak          | did you mean 'knapsack'
      coinselection.Seed=2                     | given twice, on line 1 and on line 3
      coinselection.max-fee=1,000 sat          | ambiguous
      coinselection.max-fee=1.000 sat          | ambiguous
      coinselection.max-fee=1000               | needs a unit
      coinselection.max-fee=-1 sat             | cannot read
      coinselection.max-fee=0.000000001 BTC    | finer than 1 sat
      coinselection.max-fee=22000000 BTC       | more than all bitcoin
      coinselection.max-fee=5 sat/vB           | unknown unit
      coinselection.long-term-rate=2,5 sat/vB  | ambiguous
      coinselection.max-inputs=0               | nearest valid value is 1
      coinselection.max-inputs=1,000           | whole number
      coinselection.strategic.lambda=1.5       | from 0 to 1
      coinselection.group-by-address=ture      | did you mean 'true'
      coinselection.frozen=abc:1               | not a coin
      coinselection.excluded-addresses=bc1x    | not a valid address
      coinselection.least-waste.algorithms=least-waste | other than least-waste
      """)
  void errorNamesFileLineAndCause(String line, String cause) throws Exception {
    Path file = file(("coinselection.seed=1\n\n" + line).getBytes(UTF_8));
    String message =
        assertThrows(SettingsException.class, () -> CoinPicker.from(file)).getMessage();
    assertTrue(message.startsWith(file + ":3: ") && message.contains(cause), message);
  }

  @Test
  void propertiesIncludeDefaultsAndNonStrings() {
    Properties defaults = new Properties();
    defaults.setProperty("coinselection.algorithm", "LIFO");
    Properties properties = new Properties(defaults);
    properties.put("coinselection.max-inputs", 5);
    properties.put("host.port", 8333);
    Settings settings = SettingsReader.read(properties);
    assertEquals("lifo", settings.get(Setting.ALGORITHM));
    assertEquals(5, settings.get(Setting.MAX_INPUTS));
  }

  @Test
  void builderChecksAtOnce() {
    assertThrows(SettingsException.class, () -> CoinPicker.builder().maxInputs(0));
    assertThrows(SettingsException.class, () -> CoinPicker.builder().maxFee(Coin.NEGATIVE_SATOSHI));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.5 sat/vB", "2500 sat/kvB", "0.000025 BTC/kvB", " 2.5sats / vb "})
  void ratesTakeUnits(String text) {
    assertEquals(FeeRate.ofSatPerKvB(2_500), Units.parseFeeRate(text));
  }

  @Test
  void manualListsEverySettingAndAlgorithm() throws IOException {
    String settings = Files.readString(Path.of("../docs/settings.md"));
    Setting.keys()
        .forEach(
            key ->
                assertTrue(
                    settings.contains("`" + key.substring(Setting.PREFIX.length()) + "`"), key));
    String algorithms = Files.readString(Path.of("../docs/algorithms.md"));
    CoinPicker.algorithms()
        .forEach(name -> assertTrue(algorithms.contains("`" + name + "`"), name));
  }
}
