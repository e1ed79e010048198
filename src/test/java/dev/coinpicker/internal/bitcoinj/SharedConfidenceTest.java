package dev.coinpicker.internal.bitcoinj;

import static dev.coinpicker.testing.Txs.rate;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.testing.TestWallet;
import dev.coinpicker.testing.WalletKind;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Two wallets of one process share each transaction's confidence. */
class SharedConfidenceTest {
  private static final CoinPicker PICKER = CoinPicker.builder().build();

  @Test
  void bitcoinjThrowsAtAPendingTransactionThatIsMarkedDead() {
    TestWallet w = new TestWallet();
    w.fund(w.wallet.freshReceiveAddress(), 0, 5_000)
        .get(0)
        .getParentTransaction()
        .getConfidence()
        .setOverridingTxId(null);
    assertThrows(IllegalStateException.class, w::rebroadcast);
  }

  @ParameterizedTest
  @CsvSource({"PLAIN,PLAIN", "FACTORY,PLAIN", "PLAIN,FACTORY", "FACTORY,FACTORY"})
  void aRecipientStartsAfterItsPayerHasRetiredThePayment(
      WalletKind payerKind, WalletKind recipientKind) throws Exception {
    for (String how : List.of("bump", "cancel", "abandon")) {
      TestWallet payer = payerKind.with(100_000);
      TestWallet recipient = recipientKind.with();
      SendRequest request =
          SendRequest.to(recipient.wallet.freshReceiveAddress(), Coin.valueOf(50_000));
      request.feePerKb = Coin.valueOf(10_000);
      Transaction original = payer.send(PICKER.prepare(payer.wallet, request));
      recipient.relay(original);
      switch (how) {
        case "bump" ->
            recipient.relay(payer.send(PICKER.bumpFee(payer.wallet, original, rate(20))));
        case "cancel" -> payer.send(PICKER.cancel(payer.wallet, original, rate(20)));
        default -> PICKER.abandon(payer.wallet, original);
      }
      assertFalse(payer.rebroadcast().contains(original));
      assertTrue(recipient.rebroadcast().contains(original));
      assertTrue(recipientKind.restart(recipient).rebroadcast().contains(original));
      assertFalse(payerKind.restart(payer).rebroadcast().contains(original));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "FACTORY"})
  void thatHoldsAlsoIfTheProcessRestartsBeforeAndAfterTheBump(WalletKind kind) throws Exception {
    TestWallet payer = kind.with(100_000);
    TestWallet recipient = new TestWallet();
    SendRequest request =
        SendRequest.to(recipient.wallet.freshReceiveAddress(), Coin.valueOf(50_000));
    request.feePerKb = Coin.valueOf(10_000);
    Transaction original = payer.send(PICKER.prepare(payer.wallet, request));
    recipient.relay(original);
    Threading.waitForUserCode();
    for (boolean bumps : new boolean[] {true, false}) {
      recipient = WalletKind.PLAIN.restart(recipient);
      payer = TestWallet.load(payer.save(), kind.factory());
      if (bumps) {
        payer.send(PICKER.bumpFee(payer.wallet, original, rate(20)));
      }
      assertEquals(Set.of(original), recipient.rebroadcast());
    }
  }

  @Test
  void aFactoryWalletUndoesAnotherWalletsVerdict() {
    TestWallet w = WalletKind.FACTORY.with();
    Transaction tx = w.fund(w.wallet.freshReceiveAddress(), 0, 5_000).get(0).getParentTransaction();
    tx.getConfidence().setOverridingTxId(null);
    assertEquals(Set.of(tx), w.rebroadcast());
  }
}
