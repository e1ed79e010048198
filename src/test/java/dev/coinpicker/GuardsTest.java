package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.dropIn;
import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

class GuardsTest {
  private static final CoinPicker DEFAULTS = CoinPicker.builder().build();
  private static final FeeRate RATE = FeeRate.ofSatPerVb(10);

  /** Returns the same wallet, loaded through another picker's factory. */
  private static TestWallet under(CoinPicker.Builder picker, TestWallet w) throws Exception {
    return TestWallet.load(w.save(), picker.build().walletFactory());
  }

  private static SendRequest through(CoinSelector selector, SendRequest request) {
    request.coinSelector = selector;
    return request;
  }

  @EveryAlgorithm
  void theFactorysGuardsBindEveryPicker(String algorithm) throws Exception {
    TestWallet plain = TestWallet.with(100_000, 100_001);
    TransactionOutPoint frozen = plain.fund(900_000).get(0).getOutPointFor();
    Address excluded = plain.wallet.freshReceiveAddress();
    plain.fund(excluded, 3, 800_000);
    TestWallet w =
        under(CoinPicker.builder().freeze(frozen).excludeAddress(excluded).maxInputs(1), plain);
    CoinPicker other = using(algorithm).maxInputs(9).build();
    assertEquals(
        Set.of(LeftOut.Reason.FROZEN, LeftOut.Reason.EXCLUDED_ADDRESS),
        w.refused(UnavailableMoneyException.class, other, w.pay(500_000)).unavailable().keySet());
    w.refused(TooLargeException.class, other, w.pay(150_000));
    w.refused(TooLargeException.class, other, w.sweep());
    assertEquals(200_001, w.wallet.getBalance(other.selector(w.wallet, RATE)).value);
    assertEquals(
        1,
        w.wallet
            .sendCoinsOffline(through(other.selector(w.wallet, RATE), w.pay(50_000)))
            .getInputs()
            .size());
  }

  @Test
  void aStoredLimitCanBeTightenedButNotLoosened() {
    TestWallet w = TestWallet.with(100_000);
    WalletSettings.of(w.wallet).set("max-fee", "1000 sat");
    assertEquals(
        1_000,
        w.refused(FeeCapException.class, using("fifo").maxFee(Coin.COIN).build(), w.pay(10_000))
            .cap()
            .value);
    assertEquals(
        900,
        w.refused(
                FeeCapException.class,
                using("fifo").maxFee(Coin.valueOf(900)).build(),
                w.pay(10_000))
            .cap()
            .value);
  }

  @Test
  void aFreezeHoldsOrThrows() throws Exception {
    TestWallet original = new TestWallet();
    TransactionOutPoint coin = original.fund(100_000).get(0).getOutPointFor();
    WalletSettings unused = new WalletSettings();
    TestWallet w =
        new TestWallet(
            Wallet.loadFromFileStream(new ByteArrayInputStream(original.save()), unused));
    assertThrows(SettingsException.class, () -> unused.freeze(coin));

    WalletSettings added = new WalletSettings();
    w.wallet.addExtension(added);
    added.freeze(coin);
    w.refused(UnavailableMoneyException.class, DEFAULTS, w.pay(10_000));

    WalletSettings replaced = WalletSettings.of(w.wallet);
    w.wallet.addOrUpdateExtension(new WalletSettings());
    assertThrows(SettingsException.class, () -> replaced.freeze(coin));
  }

  @Test
  void manyCoinsFreezeInOneCall() throws Exception {
    TestWallet w = TestWallet.with(5_000);
    List<TransactionOutPoint> coins =
        Lists.transform(w.fund(repeat(300, 10_000)), TransactionOutput::getOutPointFor);
    assertEquals(
        List.of(5_000L), values(w.complete(CoinPicker.builder().freeze(coins).build(), w.sweep())));
    WalletSettings.of(w.wallet).freeze(coins);
    WalletSettings.of(w.wallet).unfreeze(coins.subList(0, 2));
    assertEquals(25_000, under(CoinPicker.builder(), w).wallet.getBalance().value);
  }

  @Test
  void balanceAndKeyRotationLeaveFrozenCoins() throws Exception {
    TestWallet w = dropIn(DEFAULTS);
    w.fund(100_000);
    WalletSettings.of(w.wallet).freeze(w.fund(900_000).get(0).getOutPointFor());
    assertEquals(100_000, w.wallet.getBalance().value);
    assertEquals(100_000, w.wallet.getBalance(Wallet.BalanceType.AVAILABLE_SPENDABLE).value);
    assertEquals(1_000_000, w.wallet.getBalance(Wallet.BalanceType.ESTIMATED).value);
    assertEquals(2, w.wallet.calculateAllSpendCandidates().size());

    TestWallet old = withOldKey(DEFAULTS, 100_000, 900_000);
    WalletSettings.of(old.wallet)
        .freeze(
            Collections.max(
                    old.wallet.getUnspents(), Comparator.comparing(TransactionOutput::getValue))
                .getOutPointFor());
    assertEquals(
        100_000,
        Iterables.getOnlyElement(old.wallet.doMaintenance(null, false).get()).getInputSum().value);
  }

  private static TestWallet withOldKey(CoinPicker picker, long... values) {
    TestWallet w = dropIn(picker);
    ECKey key = new ECKey();
    key.setCreationTime(Instant.ofEpochSecond(1_000));
    w.wallet.importKey(key);
    w.fund(key.toAddress(ScriptType.P2PKH, w.wallet.network()), 6, values);
    w.wallet.setKeyRotationTime(Instant.ofEpochSecond(2_000));
    return w;
  }

  @Test
  void keyRotationKeepsTheLimits() throws Exception {
    TestWallet w =
        withOldKey(CoinPicker.builder().maxFee(Coin.valueOf(5_000)).build(), repeat(10, 20_000));
    Transaction tx = Iterables.getOnlyElement(w.wallet.doMaintenance(null, false).get());
    assertEquals(3, tx.getInputs().size());
    assertTrue(tx.getFee().value <= 5_000);
  }

  @Test
  void unreadableSettingsMakeNothingAvailableButStopNoBlock() throws Exception {
    TestWallet w = dropIn(DEFAULTS);
    w.wallet.deserializeExtension(WalletSettings.of(w.wallet), new byte[] {1});
    w.fund(w.wallet.freshReceiveAddress(), 0, 100_000);
    w.mine();
    assertEquals(Coin.ZERO, w.wallet.getBalance());
    assertEquals(100_000, w.wallet.getBalance(Wallet.BalanceType.ESTIMATED).value);
  }

  @EveryAlgorithm
  void thePlainSelectorKeepsTheLimits(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(10, 20_000));
    CoinSelector selector =
        using(algorithm).maxFee(Coin.valueOf(2_000)).build().selector(w.wallet, RATE);
    SendRequest sweep = through(selector, w.sweep());
    assertEquals(
        7_310, assertThrows(FeeCapException.class, () -> w.wallet.completeTx(sweep)).fee().value);
    assertEquals(List.of(), sweep.tx.getInputs());
    assertEquals(200_000, w.wallet.getBalance(selector).value);

    SendRequest batch = through(selector, w.pay(1_000));
    batch.tx.addOutput(Coin.valueOf(1_000), w.stranger());
    batch.tx.addOutput(Coin.valueOf(1_000), w.stranger());
    assertEquals(
        2_030, assertThrows(FeeCapException.class, () -> w.wallet.completeTx(batch)).fee().value);
    assertEquals(1_410, w.wallet.sendCoinsOffline(through(selector, w.pay(1_000))).getFee().value);
  }

  @EveryAlgorithm
  void nothingIsConsolidatedIntoChangeThatLeaves(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(100, 100_000));
    CoinPicker picker = using(algorithm).longTermRate(RATE).set("optimization.gamma", "1").build();
    SendRequest request = w.pay(50_000, 1_000);
    request.changeAddress = w.stranger();
    assertEquals(1, w.complete(picker, request).inputs().size());
    SendRequest plain =
        through(picker.selector(w.wallet, FeeRate.ofSatPerVb(1)), w.pay(50_000, 1_000));
    plain.changeAddress = w.stranger();
    assertEquals(1, w.wallet.sendCoinsOffline(plain).getInputs().size());
  }

  @EveryAlgorithm
  void theFeeRateHasACap(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(50_000_000);
    CoinPicker picker = using(algorithm).build();
    assertTrue(
        w.refused(FeeCapException.class, picker, w.pay(20_000, 20_000_000))
            .getMessage()
            .contains("max-fee-rate is 10000 sat/vB"));
    w.refused(FeeCapException.class, picker, w.pay(49_999_000, 20_000_000));
    assertEquals(1_410_000, w.complete(picker, w.pay(20_000, 10_000_000)).fee().value);
    SendRequest plain =
        through(picker.selector(w.wallet, FeeRate.ofSatPerVb(20_000)), w.pay(20_000, 20_000_000));
    assertThrows(FeeCapException.class, () -> w.wallet.completeTx(plain));
  }

  @Test
  void aFactoryWalletKeepsTheLimitsOfAPlainSelector() {
    TestWallet w = dropIn(DEFAULTS);
    w.fund(repeat(10, 20_000));
    SendRequest sweep =
        through(
            using("fifo").maxFee(Coin.valueOf(2_000)).build().selector(w.wallet, RATE), w.sweep());
    assertThrows(FeeCapException.class, () -> w.wallet.completeTx(sweep));
  }

  @Test
  void thePlainSelectorNoticesWhatItIsNotTold() {
    TestWallet w = TestWallet.with(50_000_000);
    TransactionOutput coin = w.fund(500_000).get(0);
    CoinSelector selector = using("highest-value-first").build().selector(w.wallet, RATE);
    assertThrows(
        FeeCapException.class,
        () -> w.wallet.completeTx(through(selector, w.pay(20_000, 20_000_000))));
    SendRequest sweep = through(selector, w.sweep());
    sweep.tx.addInput(coin);
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(sweep));
    WalletSettings.of(w.wallet).freeze(coin.getOutPointFor());
    SendRequest payment = through(selector, w.pay(20_000));
    payment.tx.addInput(coin);
    assertThrows(UnsupportedRequestException.class, () -> w.wallet.completeTx(payment));
  }
}
