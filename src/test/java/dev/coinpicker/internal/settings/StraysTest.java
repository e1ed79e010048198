package dev.coinpicker.internal.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is meant for us is applied or refused, and what is the host's is left alone. */
class StraysTest {
  private static final Path SAMPLES = Path.of("test/resources/settings");

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(
        folder.resolve("app.properties"),
        text.replace("|", "\n")
            .replace("COIN0", "a1".repeat(32) + ":0")
            .replace("COIN1", "b2".repeat(32) + ":1")
            .replace("ADDRESS", "bcrt1qw508d6qejxtdg4y5r3zarvary0c5xw7kygt080"));
  }

  private static Properties loaded(Path file) throws IOException {
    Properties properties = new Properties();
    properties.load(new StringReader(Files.readString(file)));
    return properties;
  }

  private static String refusal(Path file) {
    return assertThrows(IllegalArgumentException.class, () -> SettingsReader.read(file))
        .getMessage();
  }

  @ParameterizedTest
  @CsvSource({
    "dflag, did you mean 'coinselection.max-fee'",
    "env, did you mean 'coinselection.max-fee'",
    "list-below, cut off",
    "list-blank, cut off",
    "list-dash, cut off",
    "list-lost, cut off",
    "prefix-dot, did you mean 'coinselection.max-fee'",
    "prefix-plural, did you mean 'coinselection.max-fee'",
    "prefix-product, did you mean 'coinselection.frozen'",
    "prefix-selector, did you mean 'coinselection.max-fee'",
    "prefix-typo, did you mean 'coinselection.max-fee'",
    "section, did you mean 'coinselection.max-fee'",
    "winpath, swallows",
    "yaml, did you mean 'coinselection.max-fee'"
  })
  void aSampleIsRefusedAsAFileAndAsProperties(String name, String cause) throws IOException {
    Path file = SAMPLES.resolve(name + ".properties");
    assertTrue(refusal(file).contains(cause), refusal(file));
    Properties properties = loaded(file);
    assertThrows(IllegalArgumentException.class, () -> SettingsReader.read(properties));
  }

  @Test
  void anInvisibleCharacterDoesNotHideAKey() throws IOException {
    Path file = SAMPLES.resolve("zwsp.properties");
    assertEquals(2000, SettingsReader.read(file).get(Setting.MAX_FEE).value);
    assertEquals(2000, SettingsReader.read(loaded(file)).get(Setting.MAX_FEE).value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "export COINSELECTION_MAX_FEE=secret",
        "COINSELECTION_MAXFE=secret",
        "coin selection.max-fee=secret",
        "coinselection max-fee=secret",
        "coinselectionmax-fee=secret",
        "cionselection.max-fee secret",
        "\u0441oinselection.max-fee=secret",
        "wallet.coinselection.max-fee=secret",
        "\"coinselection.max-fee\": \"secret\",",
        "{\"coinselection\": {\"maxFee\": \"secret\"}}",
        "{|  \"coinselection\": {|    \"maxFee\": \"secret\"",
        "<entry key=\"coinselection.max-fee\">secret</entry>",
        "coinselection = { max-fee = secret }",
        "coinselection {|  max-fee = secret|}",
        "[CoinPicker]|enabled=true||gamma=1|max-fee=secret",
        "[coinselection.knapsack]|iterations=5",
        "app:|  coinselection: # ours|    enabled: true|    knapsack:|      iterations: 5",
        "coinselection:|max-fee: secret",
        "password=secretcoinselection.max-fee=1 sat",
        "password=secret\\|  CoinSelection.max-fee: 1 sat",
        "password=secret\\|coin-selection.max_fee=1 sat",
        "password=secret\\|COINSELECTION_SEED=1",
        "password=secret; coinselection.seed=1",
        "coinselecton.maxfe=secret",
        "coinselection.frozen=COIN0|b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2",
        "coinselection.frozen=COIN0,|# the second|COIN1",
        "coinselection.frozen=COIN0|app.name=x|COIN1",
        "coinselection.excluded-addresses=|  * ADDRESS",
        "coinselection.excluded-addresses=ADDRESS|mfWxJ45yp2SFn7UciZyNpvDKrzbhyfKrY8, ADDRESS",
        "coinselection.least-waste.algorithms=bnb,|  knapsack, srd"
      })
  void otherFormsAreRefusedWithoutQuotingAValue(String text) throws IOException {
    assertFalse(refusal(file(text)).contains("secret"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "app.algorithm=sha256|frozen=true|db.seed=7|max-fee=9|goal=1",
        "[database]|seed=7|algorithm=x",
        "[coinselection]|enabled=true|[database]|seed=7",
        "chain.selection.algorithm=x|domain.selection.seed=1|cointicker.max-size=4",
        "coincollection.goal=all|coinpicker.home=/x|COINPICKER_LOG=info|app.coinselection.enabled=1",
        "coinselection=enabled|seed=7",
        "; coinselection.max-fee=1 sat|// coinselection.max-fee=1 sat|# a\\",
        "help=Set coinselection.max-fee=1 sat|cap=${coinselection.max-fee:1}",
        "jvm=-Xmx1g \\|  -Dcoinselection.max-fee=1sat",
        "watched=\\|  coinselection.max-fee,\\|  coinselection.seed",
        "coinselection.frozen=COIN0|ADDRESS=Alice|COIN1=rent|watch=COIN1,\\|  ADDRESS",
        "coinselection.least-waste.algorithms=bnb|fifo=true",
        "dir=C:\\\\wallet\\\\"
      })
  void theHostsKeysStayIgnored(String text) throws IOException {
    Path file = file(text + "|coinselection.max-fee=2000 sat");
    assertEquals(2000, SettingsReader.read(file).get(Setting.MAX_FEE).value);
    assertEquals(2000, SettingsReader.read(loaded(file)).get(Setting.MAX_FEE).value);
  }

  @Test
  void aHostsOwnListOfCoinsIsNotOurs() throws IOException {
    Path file = file("coinselection.frozen=COIN0|watch:|  - COIN1");
    assertEquals(1, SettingsReader.read(file).get(Setting.FROZEN).size());
  }

  @Test
  void aVariableThatTheHostHasCopiedIsNoMistake() throws IOException {
    Properties both = loaded(file("COINSELECTION_SEED=5|coinselection.seed=5"));
    assertEquals(5, SettingsReader.read(both).get(Setting.SEED).orElseThrow());
  }
}
