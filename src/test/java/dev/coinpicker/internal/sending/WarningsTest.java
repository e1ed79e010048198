package dev.coinpicker.internal.sending;

import static dev.coinpicker.Warning.Kind.FEE_EXCEEDS_AMOUNT;
import static dev.coinpicker.Warning.Kind.RATE_MAY_BE_MISSED;
import static dev.coinpicker.Warning.Kind.TIED_TO_STRANGER;
import static dev.coinpicker.testing.Txs.rate;
import static dev.coinpicker.testing.Txs.warned;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.testing.TestWallet;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();
  private final TestWallet w = new TestWallet();

  private Transaction incoming(long amount) {
    return w.fund(w.wallet.freshReceiveAddress(), 0, amount).get(0).getParentTransaction();
  }

  @Test
  void aFeeAboveTheAmount() throws Exception {
    w.fund(100_000);
    assertEquals(List.of(), warned(PICKER.preview(w.wallet, w.pay(1_410))));
    Plan plan = PICKER.preview(w.wallet, w.pay(1_409));
    assertEquals(List.of(FEE_EXCEEDS_AMOUNT), warned(plan));
    assertTrue(plan.notes().contains(plan.warnings().get(0).message()));
    Transaction small = w.send(PICKER.prepare(w.wallet, w.pay(1_500)));
    assertEquals(
        List.of(FEE_EXCEEDS_AMOUNT), warned(PICKER.cancel(w.wallet, small, rate(1)).preview()));
  }

  @Test
  void rescuingLittleWithOwnCoins() throws Exception {
    w.fund(500_000);
    Transaction stuck = incoming(9_000);
    assertEquals(
        List.of(), warned(PICKER.speedUp(w.wallet, stuck, rate(5), Coin.valueOf(100)).preview()));
    assertEquals(
        List.of(FEE_EXCEEDS_AMOUNT, TIED_TO_STRANGER),
        warned(PICKER.speedUp(w.wallet, stuck, rate(60), Coin.valueOf(100)).preview()));
  }

  @Test
  void aStrangersParentAlsoBehindOwnChange() throws Exception {
    incoming(100_000);
    for (int generation = 0; generation < 2; generation++) {
      SendRequest request = w.pay(10_000, 20_000);
      request.allowUnconfirmed();
      assertEquals(List.of(RATE_MAY_BE_MISSED), warned(w.send(PICKER, request)));
    }
  }

  @Test
  void aShortageNamesPaymentsThatStayUnseen() {
    Transaction signalling = new Transaction();
    signalling.addInput(
        new TransactionInput(
            signalling, new byte[0], new TransactionOutPoint(0, TestWallet.someHash()), 1));
    signalling.addOutput(Coin.valueOf(100_000), w.wallet.freshReceiveAddress());
    w.relay(signalling);
    String message =
        w.refused(
                InsufficientMoneyException.class,
                PICKER.toBuilder().minDepth(0).build(),
                w.pay(50_000))
            .getMessage();
    assertTrue(message.contains("setAcceptRiskyTransactions"), message);
  }
}
