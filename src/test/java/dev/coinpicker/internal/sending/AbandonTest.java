package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.values;
import static dev.coinpicker.testing.Txs.amounts;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.inputsOf;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.stripped;
import static dev.coinpicker.testing.Txs.warned;
import static dev.coinpicker.testing.Txs.wire;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.Warning;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AbandonTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  @EveryWallet
  void aDroppedPaymentGivesItsCoinsBack(WalletKind kind) throws Exception {
    TestWallet w = kind.with(60_000, 60_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(100_000)));
    w.send(PICKER.speedUp(w.wallet, payment, rate(20)));
    w = kind.later(w);
    PICKER.abandon(w.wallet, payment);
    w = kind.later(w);
    assertEquals(120_000, w.estimated());
    assertEquals(Set.of(), w.rebroadcast());
    assertEquals(List.of(60_000L, 60_000L), values(PICKER.preview(w.wallet, w.sweep())));
    assertEquals(List.of(), PICKER.unpaid(w.wallet, payment), "it can still confirm");
  }

  @EveryWallet
  void aRefusedBumpGivesWayToWhatItReplaced(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Transaction child = w.send(PICKER.speedUp(w.wallet, original, rate(12)));
    w.fund(70_000);
    long before = w.estimated();
    Transaction first = w.send(PICKER.bumpFee(w.wallet, original, rate(400)));
    Transaction second = w.send(PICKER.cancel(w.wallet, first, rate(1)));
    w = kind.later(w);
    PICKER.abandon(w.wallet, second);
    assertEquals(Set.of(first), w.pending());
    w = kind.later(w);
    PICKER.abandon(w.wallet, first);
    w = kind.later(w);
    assertEquals(Set.of(original, child), w.rebroadcast());
    assertEquals(before, w.estimated());
    assertEquals(before, w.wallet.getBalance(PICKER.selector(w.wallet, FeeRate.ZERO)).value);
    assertEquals(List.of(), warned(PICKER.bumpFee(w.wallet, original, rate(30)).preview()));
  }

  @EveryWallet
  void theSamePaymentCanBeSentAgain(WalletKind kind) throws Exception {
    TestWallet w = kind.with(51_100);
    Address shop = w.stranger();
    for (int attempt = 0; attempt < 2; attempt++) {
      SendRequest request = SendRequest.to(shop, Coin.valueOf(50_000));
      request.feePerKb = Coin.valueOf(10_000);
      Transaction tx = w.send(PICKER.prepare(w.wallet, request));
      w = kind.later(w);
      assertEquals(Set.of(tx), w.rebroadcast());
      assertEquals(0, w.estimated());
      PICKER.abandon(w.wallet, tx);
      w = kind.later(w);
    }
    assertEquals(51_100, w.estimated());
  }

  @EveryWallet
  void theWalletIsRightIfItConfirmsAfterAll(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction abandoned = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    PICKER.abandon(w.wallet, abandoned);
    Transaction next = w.send(PICKER.prepare(w.wallet, w.pay(20_000)));
    w = kind.later(w);
    w.mine(abandoned);
    assertEquals(48_590, w.estimated());
    assertEquals(Set.of(), w.pending());
    assertEquals(1, PICKER.unpaid(w.wallet, next).size());
  }

  @EveryWallet
  void payingTheSameRecipientFromOtherCoinsIsWarnedOf(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Address shop = w.stranger();
    Transaction abandoned =
        w.send(PICKER.prepare(w.wallet, SendRequest.to(shop, Coin.valueOf(50_000))));
    PICKER.abandon(w.wallet, abandoned);
    CoinPicker other =
        PICKER.toBuilder().spendOnly(List.of(w.fund(90_000).get(0).getOutPointFor())).build();
    CoinPicker same = PICKER.toBuilder().mustSpend(inputsOf(abandoned).get(0)).build();
    w = kind.later(w);
    assertEquals(
        List.of(Warning.Kind.MAY_PAY_TWICE),
        warned(other.preview(w.wallet, SendRequest.to(shop, Coin.valueOf(50_000)))));
    assertEquals(
        List.of(), warned(same.preview(w.wallet, SendRequest.to(shop, Coin.valueOf(50_000)))));
  }

  @EveryWallet
  void whatCannotBeAbandonedIsRefusedWithTheReason(WalletKind kind) throws Exception {
    TestWallet before = kind.with(100_000);
    Transaction parent = before.send(PICKER.prepare(before.wallet, before.pay(10_000)));
    Transaction child = before.send(PICKER.prepare(before.wallet, before.pay(10_000)));
    Transaction incoming =
        before.fund(before.wallet.freshReceiveAddress(), 0, 5_000).get(0).getParentTransaction();
    TestWallet w = kind.later(before);
    assertUnsupported(
        "undo the payment " + child.getTxId(), () -> PICKER.abandon(w.wallet, parent));
    assertUnsupported("somebody else's", () -> PICKER.abandon(w.wallet, incoming));
    assertEquals(Set.of(parent, child, incoming), w.pending());
    w.mine();
    assertUnsupported("has confirmed", () -> PICKER.abandon(w.wallet, child));
  }

  @Test
  void listenersAndTheFileLearnOfIt(@TempDir Path folder) throws Exception {
    TestWallet w = WalletKind.FACTORY.with(100_000);
    File file = folder.resolve("w.wallet").toFile();
    w.wallet.autosaveToFile(file, Duration.ofHours(1), null);
    Transaction tx = w.wallet.sendCoinsOffline(w.pay(50_000));
    Future<Coin> back =
        w.wallet.getBalanceFuture(Coin.valueOf(100_000), Wallet.BalanceType.AVAILABLE);
    PICKER.abandon(w.wallet, tx);
    Threading.waitForUserCode();
    assertTrue(back.isDone());
    assertEquals(100_000, Wallet.loadFromFile(file).getBalance().value);
    w.wallet.shutdownAutosaveAndWait();
  }

  @EveryWallet
  void aStrangersDescendantGoesWithIt(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction payment = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    Transaction refund = new Transaction();
    refund.addInput(
        payment.getTxId(), amounts(payment).indexOf(50_000L), ScriptBuilder.createEmpty());
    refund.addOutput(Coin.valueOf(49_000), w.wallet.freshReceiveAddress());
    w.relay(refund);
    w = kind.later(w);
    PICKER.abandon(w.wallet, payment);
    w = kind.later(w);
    assertEquals(100_000, w.estimated());
    w.mine(payment, refund);
    assertEquals(48_590 + 49_000, w.estimated());
  }

  @EveryWallet
  void soIsPayingAgainWhatThePendingVersionHasDropped(WalletKind kind) throws Exception {
    for (boolean cancelled : new boolean[] {false, true}) {
      TestWallet w = kind.with(100_000);
      Address alice = w.stranger();
      Address bob = w.stranger();
      Coin amount = Coin.valueOf(7_000);
      List<Payment> toBob = List.of(Payment.of(bob, amount));
      Transaction first = w.send(PICKER.prepare(w.wallet, SendRequest.to(alice, amount)));
      Transaction batch = w.send(PICKER.addPayments(w.wallet, first, toBob, rate(10)));
      Transaction pending = cancelled ? w.send(PICKER.cancel(w.wallet, batch, rate(10))) : first;
      if (!cancelled) {
        PICKER.abandon(w.wallet, batch);
      }
      w = kind.later(w);
      // From the pending version's change, it cannot confirm beside the batch.
      assertFalse(repeats(PICKER.preview(w.wallet, SendRequest.to(bob, amount))));
      w.fund(100_000);
      assertTrue(repeats(PICKER.preview(w.wallet, SendRequest.to(bob, amount))));
      assertEquals(cancelled, repeats(PICKER.preview(w.wallet, SendRequest.to(alice, amount))));
      assertFalse(repeats(PICKER.addPayments(w.wallet, pending, toBob, rate(10)).preview()));
      w.mine(pending);
      assertFalse(repeats(PICKER.preview(w.wallet, SendRequest.to(bob, amount))));
    }
  }

  private static boolean repeats(Plan plan) {
    return warned(plan).contains(Warning.Kind.MAY_PAY_TWICE);
  }

  @EveryWallet
  void cancellingTheSecondTryCancelsTheAbandonedOneToo(WalletKind kind) throws Exception {
    TestWallet w = kind.with(51_500);
    Transaction abandoned = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    PICKER.abandon(w.wallet, abandoned);
    TransactionOutPoint first = inputsOf(abandoned).get(0);
    SendRequest again = w.pay(50_000);
    again.tx.addInput(w.fund(90_000).get(0));
    Transaction second =
        w.send(PICKER.toBuilder().mustSpend(first).build().prepare(w.wallet, again));
    w = kind.later(w);
    assertEquals(1, inputsOf(second).indexOf(first));
    assertEquals(inputsOf(second), inputsOf(w.send(PICKER.cancel(w.wallet, second, rate(10)))));
  }

  @Test
  void triesWithSplitChangeLeaveNoRunOfUnusedAddresses() throws Exception {
    TestWallet w = TestWallet.with(10_000_000_000L);
    CoinPicker splitting = PICKER.toBuilder().targetCoins(12).build();
    for (int i = 0; i < 4; i++) {
      Transaction tx = w.send(splitting.prepare(w.wallet, w.pay(10_000_000)));
      assertEquals(
          13, tx.getOutputs().stream().map(TransactionOutput::getScriptPubKey).distinct().count());
      PICKER.abandon(w.wallet, tx);
    }
    assertTrue(w.wallet.getActiveKeyChain().getIssuedInternalKeys() < 20);
  }

  @EveryWallet
  void whatItReplacedComesBackEvenWithoutItsSignatures(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Transaction original = w.send(PICKER.prepare(w.wallet, w.pay(50_000)));
    SendRequest bump = PICKER.bumpFee(w.wallet, original, rate(20)).request();
    w.wallet.completeTx(bump);
    w = w.twin(kind.factory());
    WalletSettings.of(w.wallet);
    w.relay(stripped(original));
    w.wallet.commitTx(wire(bump.tx));
    assertEquals(Set.of(bump.tx), w.pending());
    w = kind.later(w);
    PICKER.abandon(w.wallet, bump.tx);
    assertEquals(Set.of(original), w.pending());
  }

  @EveryWallet
  void aSecondTryIsNotUnpaidWhileTheFirstCanConfirm(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    Address shop = w.stranger();
    Transaction first =
        w.send(PICKER.prepare(w.wallet, SendRequest.to(shop, Coin.valueOf(50_000))));
    PICKER.abandon(w.wallet, first);
    SendRequest again = SendRequest.to(shop, Coin.valueOf(50_000));
    again.tx.addInput(w.fund(30_000).get(0));
    Transaction second = w.send(PICKER.prepare(w.wallet, again));
    PICKER.abandon(w.wallet, second);
    CoinPicker other = PICKER.toBuilder().spendOnly(inputsOf(second).subList(0, 1)).build();
    w.mine(w.send(other.prepare(w.wallet, w.pay(1_000))));
    w = kind.later(w);
    assertEquals(List.of(), PICKER.unpaid(w.wallet, second));
    w.mine(first);
    assertEquals(List.of(), PICKER.unpaid(w.wallet, second));
  }
}
