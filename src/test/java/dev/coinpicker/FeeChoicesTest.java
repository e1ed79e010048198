package dev.coinpicker;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.Txs.amountTo;
import static dev.coinpicker.testing.Txs.assertUnsupported;
import static dev.coinpicker.testing.Txs.rate;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.EveryWallet;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.time.Duration;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;

/** An exact fee, and outputs that are named to bear the fee. */
class FeeChoicesTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  private static PreparedSend exact(
      CoinPicker picker, TestWallet w, SendRequest request, long fee) {
    return picker.prepare(w.wallet, request).fee(Coin.valueOf(fee));
  }

  @EveryAlgorithm
  void anExactFeeIsPaidWhateverTheSizeAndRate(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).longTermRate(rate(90)).build();
    for (long satPerKvB : new long[] {0, 1_000, 500_000}) {
      TestWallet w = TestWallet.with(repeat(30, 20_000));
      SendRequest recipientPays = w.pay(50_000, satPerKvB);
      recipientPays.recipientsPayFees = true;
      SendRequest sweep = w.sweep();
      sweep.feePerKb = recipientPays.feePerKb;
      for (SendRequest request :
          List.of(w.pay(50_000, satPerKvB), w.pay(5_000, satPerKvB), recipientPays, sweep)) {
        PreparedSend send = exact(picker, w, request, 3_333);
        assertEquals(3_333, w.send(send).getFee().value);
        assertEquals(0, send.plan().consolidated());
      }
    }
  }

  @Test
  void aRemainderThatIsDustDoesNotGoToTheMiner() throws Exception {
    TestWallet w = TestWallet.with(51_100);
    assertEquals(
        List.of(50_000L),
        exact(PICKER, w, w.pay(50_000), 1_100).preview().outputs().stream()
            .map(Coin::getValue)
            .toList());
    assertUnsupported("dust", exact(PICKER, w, w.pay(50_000), 1_000)::preview);
    w.fund(20_000);
    assertEquals(1_000, w.send(exact(PICKER, w, w.pay(50_000), 1_000)).getFee().value);
  }

  @Test
  void anExactFeeMustRelayAndKeepTheLimits() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    assertEquals(141, exact(PICKER, w, w.pay(50_000), 141).preview().fee().value);
    assertUnsupported("relay", exact(PICKER, w, w.pay(50_000), 140)::preview);
    assertThrows(
        FeeCapException.class,
        exact(using("auto").maxFee(Coin.valueOf(999)).build(), w, w.pay(50_000), 1_000)::preview);
    assertThrows(IllegalArgumentException.class, () -> exact(PICKER, w, w.pay(50_000), -1));
  }

  @EveryWallet
  void anExactFeeCanBeHeldBumpedAndCancelled(WalletKind kind) throws Exception {
    TestWallet w = kind.with(100_000);
    PreparedSend send = exact(PICKER, w, w.pay(50_000), 500);
    send.hold(Duration.ofHours(1));
    send.fee(Coin.valueOf(600));
    assertUnsupported("request has changed", send::preview);
    send.hold(Duration.ofHours(1));
    Transaction tx = w.send(send);
    assertThrows(IllegalStateException.class, () -> send.fee(Coin.ZERO));
    w = kind.later(w);
    assertThrows(
        UnsupportedRequestException.class,
        PICKER.bumpFee(w.wallet, tx, rate(5)).fee(Coin.valueOf(740))::preview);
    tx = w.send(PICKER.bumpFee(w.wallet, tx, rate(5)).fee(Coin.valueOf(741)));
    assertEquals(741, tx.getFee().value);
    assertEquals(
        2_000,
        w.send(PICKER.cancel(w.wallet, tx, rate(1)).fee(Coin.valueOf(2_000))).getFee().value);
  }

  @EveryWallet
  void onlyTheNamedOutputsBearTheFeeAndItsIncrease(WalletKind kind) throws Exception {
    TestWallet w = kind.with(1_000_000);
    List<Address> recipients = List.of(w.stranger(), w.stranger(), w.stranger());
    SendRequest request = SendRequest.forTx(new Transaction());
    request.feePerKb = Coin.valueOf(10_000);
    recipients.forEach(recipient -> request.tx.addOutput(Coin.valueOf(50_000), recipient));
    Transaction tx = w.send(PICKER.prepare(w.wallet, request).takeFeeFrom(2, 0));
    for (long satPerVb : new long[] {10, 20, 30}) {
      w = kind.later(w);
      tx = satPerVb == 10 ? tx : w.send(PICKER.bumpFee(w.wallet, tx, rate(satPerVb)));
      long share = 203 * satPerVb / 2;
      assertEquals(
          List.of(50_000 - share, 50_000L, 50_000 - share),
          List.of(
              amountTo(recipients.get(0), tx),
              amountTo(recipients.get(1), tx),
              amountTo(recipients.get(2), tx)));
      assertEquals(850_000, w.estimated());
    }
  }

  @Test
  void anOutputThatCannotBearTheFeeIsRefused() {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = w.pay(1_500);
    request.tx.addOutput(Coin.valueOf(50_000), w.stranger());
    request.tx.addOutput(Coin.ZERO, ScriptBuilder.createOpReturnScript(new byte[4]));
    PreparedSend send = PICKER.prepare(w.wallet, request);
    send.takeFeeFrom(0);
    w.refused(Wallet.DustySendRequested.class, PICKER, request);
    for (int position : new int[] {2, 3}) {
      send.takeFeeFrom(position);
      w.refused(UnsupportedRequestException.class, PICKER, request);
    }
    assertThrows(IllegalArgumentException.class, send::takeFeeFrom);
    assertThrows(IllegalArgumentException.class, () -> send.takeFeeFrom(-1));
  }
}
