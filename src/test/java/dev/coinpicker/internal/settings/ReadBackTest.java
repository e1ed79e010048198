package dev.coinpicker.internal.settings;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.ActiveSetting;
import dev.coinpicker.CoinPicker;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Context;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadBackTest {
  private static final String COIN = "ab".repeat(32) + ":1";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(
        folder.resolve("a.properties"), text.replace("|", "\n").replace("$C", COIN));
  }

  private static List<String> values(CoinPicker picker, Wallet wallet) {
    return picker.settingsFor(wallet).stream().map(s -> s.key() + "=" + s.value()).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "coinselection.max-fee=none|coinselection.max-fee-rate=No Limit|coinselection.seed=-4",
        "coinselection.max-consolidation=3|coinselection.long-term-rate=1001 sat/kvB",
        "coinselection.max-consolidation=no limit|coinselection.min-depth=2147483647",
        "coinselection.frozen=$C|coinselection.strategic.lambda=0.0000000001"
      })
  void whatIsPrintedIsReadBack(String given) throws IOException {
    Context.propagate(new Context());
    Wallet wallet = Wallet.createDeterministic(BitcoinNetwork.REGTEST, ScriptType.P2WPKH);
    CoinPicker first = CoinPicker.from(file(given));
    List<String> printed = values(first, wallet);
    String text = printed.stream().map(line -> line + "   # wallet file").collect(joining("\n"));
    Properties properties = new Properties();
    properties.load(new StringReader(text));
    CoinPicker.Builder builder = CoinPicker.builder();
    for (ActiveSetting setting : first.settingsFor(wallet)) {
      builder.set(setting.key(), setting.value());
    }
    assertEquals(printed, values(CoinPicker.from(file(text)), wallet));
    assertEquals(printed, values(CoinPicker.from(properties), wallet));
    assertEquals(printed, values(builder.build(), wallet));
  }

  @ParameterizedTest
  @CsvSource({
    "max-fee, 2000 sat, none",
    "max-fee-rate, 20 sat/vB, no limit",
    "max-inputs, 3, unlimited",
    "max-size, 500, no-limit",
    "max-consolidation, 0, unset",
    "max-consolidation, 0, no limit",
    "consolidation-share, 0, unset",
    "excluded-addresses, bcrt1qw508d6qejxtdg4y5r3zarvary0c5xw7kygt080, none"
  })
  void aWordLoosensNoOtherSourcesGuard(String key, String guard, String word) {
    Setting<?> setting = Setting.named(key);
    Settings strict = Settings.NONE.withText(setting, guard);
    Settings stored =
        setting.storedText(word).map(t -> Settings.NONE.withText(setting, t)).orElse(Settings.NONE);
    for (Settings loose : List.of(Settings.NONE.withText(setting, word), stored)) {
      assertEquals(strict.get(setting), strict.overriddenBy(loose).get(setting));
      assertEquals(strict.get(setting), loose.overriddenBy(strict).get(setting));
    }
  }

  @Test
  void noLimitLiftsOnlyTheDefaultAndANumberStillOverrides() {
    Settings none = Settings.NONE.withText(Setting.MAX_FEE, "none");
    assertEquals(BitcoinNetwork.MAX_MONEY, Settings.NONE.overriddenBy(none).get(Setting.MAX_FEE));
    assertEquals(Setting.MAX_FEE.defaultValue, Settings.NONE.guardedBy(none).get(Setting.MAX_FEE));
    Settings three = Settings.NONE.withText(Setting.MAX_INPUTS, "3");
    Settings highest = Settings.NONE.withText(Setting.MAX_INPUTS, "2147483647");
    assertEquals(Integer.MAX_VALUE, three.overriddenBy(highest).get(Setting.MAX_INPUTS));
    assertFalse(
        Settings.NONE.withText(Setting.LONG_TERM_RATE, "unset").has(Setting.LONG_TERM_RATE));
  }

  @ParameterizedTest
  @CsvSource({
    "max-fee, none, 21000000 BTC",
    "max-fee-rate, no limit, 1000 BTC/kvB",
    "max-consolidation, no limit, 02147483647",
    "max-fee, ' 5000   sat', 5000 sat",
    "max-inputs, no limit,",
    "max-size, none,",
    "seed, unset,",
    "excluded-addresses, none,"
  })
  void aWalletFileStoresNoWord(String key, String value, String stored) {
    assertEquals(Optional.ofNullable(stored), Setting.named(key).storedText(value));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "max-consolidation=none",
        "max-fee=-21000000 BTC",
        "min-depth=no limit",
        "least-waste.algorithms=none",
        "frozen=none,$C",
        "frozen=$C, \\|# old, \\|$C",
        "seed=1 # and coinselection.max-fee=5 sat"
      })
  void refusesAWordOrCommentThatCouldLoseSomething(String line) throws IOException {
    Path file = file(Setting.PREFIX + line);
    assertThrows(IllegalArgumentException.class, () -> SettingsReader.read(file));
  }

  @Test
  void aToolRefusesAFileOfOurKeysWithoutThePrefix() throws IOException {
    Path bare = file("algorithm=fifo|max-fee=2000 sat");
    assertFalse(SettingsReader.read(bare).has(Setting.MAX_FEE));
    String message =
        assertThrows(IllegalArgumentException.class, () -> SettingsReader.readForTool(bare))
            .getMessage();
    assertTrue(message.contains(":1: ") && message.contains("'coinselection.algorithm'"), message);
    assertFalse(SettingsReader.readForTool(file("db.url=x|seed=7")).has(Setting.SEED));
  }
}
