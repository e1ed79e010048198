package dev.coinpicker.internal.record;

import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.warned;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.protobuf.ByteString;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.Plan;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.Warning;
import dev.coinpicker.internal.settings.StoredFormat;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the wallet file holds, and what becomes of it in other hands. */
@SuppressWarnings("deprecation") // Tags.
class StoredRecordTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();
  private static final String SENDS = "dev.coinpicker.sends";

  private static TestWallet fixture(String name, WalletKind kind) throws Exception {
    Context.propagate(new Context());
    try (InputStream in = StoredRecordTest.class.getResourceAsStream("/" + name + ".wallet")) {
      return new TestWallet(
          kind.isFactory()
              ? Wallet.loadFromFileStream(in, kind.factory(), false, false)
              : Wallet.loadFromFileStream(in, new WalletSettings()));
    }
  }

  /**
   * The first was saved by 047cd1a. The second was saved by 22b32a1, after a bump that added a
   * coin.
   */
  @EveryWallet
  void formatOneOpensWholeAndCanBeBumpedAndCancelled(WalletKind kind) throws Exception {
    for (String name : List.of("format-1-pending", "format-1-bumped")) {
      TestWallet w = kind.later(fixture(name, kind));
      assertEquals(1, WalletSettings.of(w.wallet).frozen().size());
      assertEquals("20000 sat", WalletSettings.of(w.wallet).values().get("coinselection.max-fee"));
      List<Transaction> versions = new ArrayList<>(w.wallet.getTransactions(true));
      versions.removeIf(tx -> !"rent".equals(tx.getMemo()));
      Transaction bump =
          w.send(PICKER.bumpFee(w.wallet, Iterables.getOnlyElement(w.pending()), rate(20)));
      assertEquals(List.of(64_000L), w.paid(bump));
      assertEquals(94_220, bump.getInputSum().value);
      w = kind.later(w);
      Transaction cancel = w.send(PICKER.cancel(w.wallet, bump, rate(20)));
      assertEquals(name.endsWith("bumped") ? 2 : 1, versions.size());
      versions.forEach(
          version -> assertFalse(Collections.disjoint(inputsOf(version), inputsOf(cancel))));
      assertEquals(394_220 - cancel.getFee().value, w.estimated());
    }
  }

  @EveryWallet
  void aBumpOfFormatOneCanBeAbandoned(WalletKind kind) throws Exception {
    TestWallet w = kind.later(fixture("format-1-bumped", kind));
    PICKER.abandon(w.wallet, Iterables.getOnlyElement(w.pending()));
    assertEquals(220, Iterables.getOnlyElement(w.pending()).getFee().value);
  }

  @EveryWallet
  void guardsSurviveLoadsWithoutTheExtension(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    WalletSettings.of(w.wallet).freeze(w.fund(51_100).get(0).getOutPointFor());
    WalletSettings.of(w.wallet).set("max-fee", "2000 sat");
    w = kind.restart(WalletKind.PLAIN.restart(WalletKind.PLAIN.restart(w)));
    assertEquals(List.of(100_000L), values(PICKER.preview(w.wallet, w.pay(50_000))));
    w.refused(FeeCapException.class, PICKER, w.pay(50_000, 20_000));

    WalletSettings.of(w.wallet).unfreeze(WalletSettings.of(w.wallet).frozen());
    w = kind.restart(WalletKind.PLAIN.restart(w));
    assertEquals(List.of(51_100L), values(PICKER.preview(w.wallet, w.pay(50_000))));
  }

  @Test
  void theExtensionStaysReadableToOlderReleases() throws Exception {
    TestWallet w = WalletKind.FACTORY.with();
    WalletSettings.of(w.wallet).set("max-inputs", "7");
    WalletSettings.of(w.wallet).set("target-coins", "6");
    assertEquals(
        Map.of("coinselection.max-inputs", "7"),
        StoredFormat.read(WalletSettings.of(w.wallet).serializeWalletExtension()));
    assertEquals(2, WalletSettings.of(WalletKind.FACTORY.restart(w).wallet).values().size());
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "FACTORY"})
  void anyDamageToTheRecordMeansCautionAndSaysSo(WalletKind kind) throws Exception {
    TestWallet whole = kind.with(60_000, 60_000);
    Transaction tx = whole.send(PICKER.prepare(whole.wallet, whole.pay(100_000)));
    WalletSettings.of(whole.wallet).freeze(whole.fund(900_000).get(0).getOutPointFor());
    byte[] record = whole.wallet.getTag(SENDS).toByteArray();
    int secondLine = new String(record, UTF_8).indexOf('\n');
    for (int at = 0; at < record.length; at += 3) {
      byte[] flipped = record.clone();
      flipped[at] ^= 1;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(record, at))) {
        whole.wallet.setTag(SENDS, ByteString.copyFrom(damaged));
        TestWallet w = kind.restart(whole);
        Plan cancel = PICKER.cancel(w.wallet, tx, rate(20)).preview();
        assertTrue(warned(cancel).contains(Warning.Kind.RECORD_DAMAGED));
        assertTrue(at < secondLine || cancel.inputs().size() == 2);
        w.refused(UnavailableMoneyException.class, PICKER, w.pay(100_000));
      }
    }
  }

  @Test
  void theRecordDoesNotGrowWithTheWalletsAge() throws Exception {
    TestWallet w = WalletKind.FACTORY.with(10_000_000);
    List<Integer> lines = new ArrayList<>();
    for (int block = 0; block < 60; block++) {
      w.send(PICKER.bumpFee(w.wallet, w.wallet.sendCoinsOffline(w.pay(10_000)), rate(20)));
      w.mine();
      lines.add(w.wallet.getTag(SENDS).toStringUtf8().split("\n", -1).length);
    }
    assertEquals(Set.of(1 + 2 * 24), Set.copyOf(lines.subList(30, 60)));
  }

  @EveryWallet
  void theRecordIsInTheFileThatTheCommitWrites(WalletKind kind, @TempDir Path folder)
      throws Exception {
    TestWallet w = kind.with(100_000);
    File file = folder.resolve("w.wallet").toFile();
    w.wallet.autosaveToFile(file, Duration.ofHours(1), null);
    Transaction sweep = w.send(PICKER.prepare(w.wallet, w.sweep()));
    byte[] atTheCrash = Files.readAllBytes(file.toPath());
    w.wallet.shutdownAutosaveAndWait();
    Wallet loaded = TestWallet.load(atTheCrash, kind.factory()).wallet;
    assertEquals(
        List.of(Coin.valueOf(97_800)), PICKER.bumpFee(loaded, sweep, rate(20)).preview().outputs());
  }

  @Test
  void anExtensionThatWasSavedEmptyLosesNoSetting() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    WalletSettings.of(w.wallet).set("min-depth", "3");
    w = WalletKind.PLAIN.restart(w);
    w.wallet.addExtension(new WalletSettings());
    assertEquals(
        Map.of("coinselection.min-depth", "3"),
        WalletSettings.of(WalletKind.FACTORY.restart(w).wallet).values());
  }

  @Test
  @SuppressWarnings("deprecation")
  void aRestoreRecordsNothingAndSoDoesNotWriteTheFileForEachSend() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    Transaction send = w.wallet.sendCoinsOffline(w.pay(1_000));
    Transaction deposit = w.wallet.getTransaction(send.getInput(0).getOutpoint().hash());
    TestWallet restored = w.twin(PICKER.walletFactory());
    restored.mine(send);
    assertEquals(Set.of(deposit, send), restored.wallet.getTransactions(false));
    assertNull(restored.wallet.maybeGetTag("dev.coinpicker.sends"));
  }
}
