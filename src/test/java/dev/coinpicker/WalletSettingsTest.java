package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import dev.coinpicker.internal.settings.StoredFormat;
import dev.coinpicker.testing.TestWallet;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WalletSettingsTest {
  private static final CoinPicker DEFAULTS = CoinPicker.builder().build();

  @Test
  void firstFormatOpensWhole() throws Exception {
    byte[] file;
    try (InputStream in = getClass().getResourceAsStream("/format-1.wallet")) {
      file = in.readAllBytes();
    }
    TestWallet w = TestWallet.load(file, DEFAULTS.walletFactory());
    WalletSettings stored = WalletSettings.of(w.wallet);
    assertEquals("highest-value-first", stored.values().get("coinselection.algorithm"));
    assertEquals("0.001 BTC", stored.values().get("coinselection.max-fee"));
    assertEquals(1, stored.frozen().size());
    Plan plan = DEFAULTS.preview(w.wallet, w.pay(10_000));
    assertEquals(List.of(200_000L), values(plan));
    assertEquals(300_000, Iterables.getOnlyElement(plan.leftOut()).coin().value().value);
    assertEquals(
        600_000,
        TestWallet.load(file, WalletProtobufSerializer.WalletFactory.DEFAULT)
            .wallet
            .getBalance()
            .value,
        "stock bitcoinj opens it");
  }

  @Test
  void editsAreAutosaved(@TempDir Path directory) throws Exception {
    TestWallet w = new TestWallet();
    TransactionOutPoint coin = w.fund(100_000).get(0).getOutPointFor();
    File file = directory.resolve("w.wallet").toFile();
    w.wallet.autosaveToFile(file, Duration.ofHours(1), null);
    WalletSettings.of(w.wallet).freeze(coin);
    assertEquals(
        Set.of(coin), WalletSettings.of(Wallet.loadFromFile(file, new WalletSettings())).frozen());
    WalletSettings.of(w.wallet).unfreeze(coin);
    assertEquals(
        Map.of(), WalletSettings.of(Wallet.loadFromFile(file, new WalletSettings())).values());
    w.wallet.shutdownAutosaveAndWait();
  }

  @Test
  void codeOverridesStoredOverridesFileButNoneUnfreezes() throws Exception {
    TestWallet w = new TestWallet();
    List<TransactionOutput> coins = w.fund(100_000, 200_000, 300_000, 400_000);
    Properties file = new Properties();
    file.setProperty("coinselection.algorithm", "fifo");
    file.setProperty("coinselection.frozen", coins.get(0).getOutPointFor().toString());
    CoinPicker picker = CoinPicker.from(file);
    WalletSettings.of(w.wallet).set("algorithm", "lifo");
    WalletSettings.of(w.wallet).freeze(coins.get(1).getOutPointFor());
    assertEquals("lifo", picker.preview(w.wallet, w.pay(10_000)).algorithm());
    Plan plan =
        picker.toBuilder()
            .algorithm("greedy")
            .freeze(coins.get(2).getOutPointFor())
            .build()
            .preview(w.wallet, w.pay(10_000));
    assertEquals("greedy", plan.algorithm());
    assertEquals(3, plan.leftOut().size());
    WalletSettings.of(w.wallet).unset("algorithm");
    assertEquals("fifo", picker.preview(w.wallet, w.pay(10_000)).algorithm());
  }

  @ParameterizedTest
  @CsvSource({"max-fee,12", "algoritm,fifo", "add-inputs,false", "frozen,x:1"})
  void badEditChangesNothing(String key, String value) {
    WalletSettings stored = WalletSettings.of(new TestWallet().wallet);
    stored.set("max-fee", "5000 sat");
    assertThrows(SettingsException.class, () -> stored.set(key, value));
    assertEquals(Map.of("coinselection.max-fee", "5000 sat"), stored.values());
  }

  static Stream<Arguments> unreadable() {
    String good =
        new String(
            StoredFormat.write(Map.of("coinselection.frozen", "a".repeat(64) + ":1")), UTF_8);
    return Stream.of(
        Arguments.of(good.replace("coinpicker 1", "coinpicker 2"), "newer"),
        Arguments.of(good.replace(":1", ":2"), "damaged"),
        Arguments.of(good.substring(0, 13), "damaged"),
        Arguments.of("", "damaged"),
        Arguments.of(
            new String(StoredFormat.write(Map.of("coinselection.future", "1")), UTF_8), "future"));
  }

  @ParameterizedTest
  @MethodSource("unreadable")
  void unreadableDataBlocksSendsAndIsKept(String data, String cause) throws Exception {
    TestWallet original = TestWallet.with(100_000);
    original.wallet.deserializeExtension(new WalletSettings(), data.getBytes(UTF_8));
    TestWallet w = TestWallet.load(original.save(), DEFAULTS.walletFactory());
    WalletSettings stored = WalletSettings.of(w.wallet);
    assertTrue(
        w.refused(SettingsException.class, using("fifo").build(), w.pay(10_000))
            .getMessage()
            .contains(cause));
    assertThrows(SettingsException.class, () -> stored.set("algorithm", "fifo"));
    assertArrayEquals(data.getBytes(UTF_8), stored.serializeWalletExtension());
    stored.reset();
    assertEquals(1_410, w.complete(DEFAULTS, w.pay(10_000)).fee().value);
  }

  @Test
  void everyValueInForceNamesItsSource() {
    TestWallet w = TestWallet.dropIn(CoinPicker.builder().maxInputs(7).algorithm("lifo").build());
    String coin = "a".repeat(64) + ":";
    Properties file = new Properties();
    file.putAll(
        Map.of(
            "coinselection.goal",
            "privacy",
            "coinselection.min-depth",
            "2",
            "coinselection.frozen",
            coin + 1));
    WalletSettings.of(w.wallet).set("min-depth", "3");
    WalletSettings.of(w.wallet).set("max-fee", "1 mBTC");
    WalletSettings.of(w.wallet).freeze(new TransactionOutPoint(2, Sha256Hash.wrap("a".repeat(64))));
    List<ActiveSetting> all =
        CoinPicker.builder().load(file).seed(4).maxFee(Coin.COIN).build().settingsFor(w.wallet);
    assertEquals("coinselection.algorithm=auto (DEFAULT)", all.get(0).toString());
    assertEquals(
        List.of(
            "goal=privacy (LOADED)",
            "seed=4 (BUILDER)",
            "frozen=" + coin + "2 (WALLET_FILE)",
            "frozen=" + coin + "1 (LOADED)",
            "min-depth=3 (WALLET_FILE)",
            "max-inputs=7 (WALLET_FACTORY)",
            "max-fee=100000 sat (WALLET_FILE)"),
        all.stream()
            .filter(one -> one.source() != ActiveSetting.Source.DEFAULT)
            .map(one -> one.toString().replace("coinselection.", ""))
            .toList());
  }
}
