package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.stripped;
import static dev.coinpicker.testing.Txs.warned;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.Warning;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

/** Any two versions of a payment conflict, whatever the wallet has forgotten. */
class VersionsTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  /** Returns a changeless payment, and its bump, which has had to add a coin. */
  private static List<Transaction> bumpedWithACoin(TestWallet w) throws Exception {
    w.fund(64_220);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(64_000, 2_000)));
    w.fund(30_000);
    return List.of(original, w.send(PICKER.bumpFee(w.wallet, original, rate(10))));
  }

  @EveryWallet
  void afterAReplayACancellationKeepsTheFirstInput(WalletKind kind) throws Exception {
    TestWallet before = kind.with();
    List<Transaction> versions = bumpedWithACoin(before);
    before.replay();
    TestWallet w = kind.later(before);
    w.relay(stripped(versions.get(1)));
    PreparedSend cancel = PICKER.cancel(w.wallet, versions.get(1), rate(20));
    assertEquals(inputsOf(versions.get(0)), inputsOf(w.send(cancel)));
    assertEquals(List.of(), warned(cancel.plan()), "the record has outlasted the reset");
  }

  @EveryWallet
  void withoutARecordACancellationKeepsEveryInput(WalletKind kind) throws Exception {
    TestWallet first = kind.with();
    List<Transaction> versions = bumpedWithACoin(first);
    TestWallet restored = first.twin(kind.factory());
    restored.relay(versions.get(1));
    TestWallet w = kind.later(restored);
    PreparedSend bump = PICKER.bumpFee(w.wallet, versions.get(1), rate(20));
    Transaction third = w.send(bump);
    assertEquals(List.of(Warning.Kind.CHANGE_INFERRED), warned(bump.plan()));
    assertEquals(List.of(64_000L), w.paid(third));
    w = kind.later(w);
    assertEquals(
        inputsOf(versions.get(1)), inputsOf(w.send(PICKER.cancel(w.wallet, third, rate(30)))));
  }

  @EveryAlgorithm
  void everyVersionHasTheSameFirstInput(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).build();
    TestWallet w = TestWallet.with(repeat(30, 9_000));
    Transaction tx = w.send(picker.prepare(w.wallet, w.pay(20_000, 1_000)));
    TransactionOutPoint first = inputsOf(tx).get(0);
    for (int step = 1; step <= 5; step++) {
      FeeRate rate = rate(10L * step);
      tx =
          w.send(
              switch (step) {
                case 2 ->
                    picker.addPayments(
                        w.wallet, tx, List.of(Payment.of(w.stranger(), Coin.valueOf(9_000))), rate);
                case 4 -> picker.cancel(w.wallet, tx, rate);
                case 5 -> picker.cancel(w.wallet, tx, rate(60));
                default -> picker.bumpFee(w.wallet, tx, rate);
              });
      assertEquals(first, inputsOf(tx).get(0));
    }
  }

  @EveryWallet
  void aFreedCoinIsTheLastResort(WalletKind kind) throws Exception {
    TestWallet before = kind.with(60_000, 60_000);
    Transaction original = before.send(PICKER.prepare(before.wallet, before.pay(100_000)));
    Transaction cancel = before.send(PICKER.cancel(before.wallet, original, rate(1)));
    before.fund(35_000, 35_000);
    TestWallet w = kind.later(before);
    assertEquals(List.of(35_000L, 35_000L), values(PICKER.preview(w.wallet, w.pay(58_900))));
    Plan large = PICKER.preview(w.wallet, w.pay(126_000));
    assertTrue(values(large).contains(60_000L));
    assertEquals(List.of(Warning.Kind.FREED_COIN), warned(large));
    w.mine(cancel);
    assertEquals(List.of(60_000L), values(PICKER.preview(w.wallet, w.pay(58_900))));
  }

  @Test
  void aBalanceFutureNeverSeesTwoVersions() throws Exception {
    TestWallet w = WalletKind.FACTORY.with(100_000);
    Future<Coin> future =
        w.wallet.getBalanceFuture(Coin.valueOf(150_000), Wallet.BalanceType.ESTIMATED);
    w.send(PICKER.bumpFee(w.wallet, w.wallet.sendCoinsOffline(w.pay(10_000)), rate(20)));
    Threading.waitForUserCode();
    assertFalse(future.isDone());
  }

  @Test
  void afterAReplayAFactoryWalletTakesBackItsSendThatSignals() throws Exception {
    TestWallet before = WalletKind.FACTORY.with(100_000);
    Transaction tx =
        before.send(
            using("auto").replaceable(true).build().prepare(before.wallet, before.pay(50_000)));
    before.replay();
    TestWallet w = WalletKind.FACTORY.restart(before);
    w.relay(stripped(tx));
    assertEquals(Set.of(w.send(PICKER.bumpFee(w.wallet, tx, rate(20)))), w.pending());
  }
}
