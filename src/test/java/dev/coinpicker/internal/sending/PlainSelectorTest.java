package dev.coinpicker.internal.sending;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.SplittableRandom;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;

class PlainSelectorTest {
  private static final FeeRate RATE = FeeRate.ofSatPerVb(20);

  @EveryAlgorithm
  void oneInstanceNeverPaysAStaleFee(String algorithm) throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    TestWallet w = TestWallet.with(random.longs(150, 500, 60_000).toArray());
    w.fund(repeat(40, 2_600, 1_000_000));
    CoinSelector selector = using(algorithm).build().selector(w.wallet, RATE);
    for (int i = 0; i < 100; i++) {
      SendRequest request = w.pay(random.nextLong(1_000, 300_000), RATE.satPerKvB());
      int recipients = random.nextInt(4) == 0 ? random.nextInt(1, 80) : 1;
      for (int extra = 1; extra < recipients; extra++) {
        request.tx.addOutput(Coin.valueOf(1_000), w.stranger());
      }
      request.signInputs = false;
      request.coinSelector = selector;
      w.wallet.completeTx(request);
      Transaction tx = request.tx;
      long excess =
          tx.getFee().value - 20L * (10 + 69 * tx.getInputs().size() + 31 * tx.getOutputs().size());
      assertTrue(
          excess >= 0 && excess <= (tx.getOutputs().size() > recipients ? 0 : 620 + 293),
          "excess " + excess);
      assertTrue(tx.getInputs().stream().allMatch(input -> input.getValue().value > 1_380));
    }
  }

  @EveryAlgorithm
  void balanceIsWhatIsEligibleAndWorthSpending(String algorithm) {
    TestWallet w = TestWallet.with(100_000, 1_380, 1_381);
    w.fund(w.wallet.freshReceiveAddress(), 0, 30_000);
    WalletSettings.of(w.wallet).freeze(w.fund(7_000).get(0).getOutPointFor());
    CoinPicker picker = using(algorithm).build();
    assertEquals(101_381, w.wallet.getBalance(picker.selector(w.wallet, RATE)).value);
    assertEquals(
        101_381,
        w.wallet.getBalance(picker.prepare(w.wallet, w.pay(1_000, RATE.satPerKvB()))).value);
  }

  @Test
  void tooLittleMoneyIsLeftToBitcoinj() {
    TestWallet w = TestWallet.with(100_000);
    SendRequest request = w.pay(150_000);
    request.coinSelector = using("fifo").build().selector(w.wallet, RATE);
    assertEquals(
        50_000,
        assertThrows(InsufficientMoneyException.class, () -> w.wallet.completeTx(request))
            .missing
            .value);
  }
}
