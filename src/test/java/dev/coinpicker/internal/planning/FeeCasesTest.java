package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.LeftOut;
import dev.coinpicker.Plan;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeeCasesTest {
  @EveryAlgorithm
  void changeAppearsExactlyAtTheDustLimit(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).build();
    for (long coin : new long[] {51_100, 51_500, 51_703}) {
      TestWallet w = TestWallet.with(coin);
      Plan plan = w.complete(picker, w.pay(50_000));
      assertEquals(Coin.ZERO, plan.change());
      assertEquals(coin - 50_000, plan.fee().value);
    }
    TestWallet w = TestWallet.with(52_091);
    Plan plan = w.complete(picker, w.pay(50_000));
    assertEquals(1_410, plan.fee().value, "one satoshi past the cost of change");
    assertEquals(681, plan.change().value);
  }

  @Test
  void smallestChangeIsKept() throws Exception {
    TestWallet w = TestWallet.with(51_704);
    assertEquals(294, w.complete(using("fifo").build(), w.pay(50_000)).change().value);
  }

  @EveryAlgorithm
  void missingAmountIsExact(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).build();
    TestWallet w = TestWallet.with(100_000);
    assertEquals(
        1_100, w.refused(InsufficientMoneyException.class, picker, w.pay(100_000)).missing.value);
    assertEquals(
        1, w.refused(InsufficientMoneyException.class, picker, w.pay(98_901)).missing.value);
    assertEquals(1_100, w.complete(picker, w.pay(98_900)).fee().value);
  }

  @EveryAlgorithm
  void uneconomicCoinsStayUnspent(String algorithm) throws Exception {
    CoinPicker picker = using(algorithm).build();
    TestWallet w = TestWallet.with(repeat(200, 300, 100_000));
    Plan plan = w.complete(picker, w.pay(90_000));
    assertEquals(List.of(100_000L), values(plan));
    assertEquals(
        200,
        plan.leftOut().stream().filter(out -> out.reason() == LeftOut.Reason.UNECONOMIC).count());
    w.refused(InsufficientMoneyException.class, picker, w.pay(90_000, 5_000_000));
    assertEquals(
        Map.of(LeftOut.Reason.UNECONOMIC, Coin.valueOf(60_000)),
        w.refused(UnavailableMoneyException.class, picker, w.pay(110_000)).unavailable());
  }

  @EveryAlgorithm
  void feeFitsTheInputsFinallyChosen(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(50, 2_000, 1_000_000));
    Plan plan = w.complete(using(algorithm).build(), w.pay(100_000));
    assertEquals(730 + 680L * plan.inputs().size(), plan.fee().value);
  }

  @Test
  void branchAndBoundFindsTheChangelessSet() throws Exception {
    TestWallet w = TestWallet.with(100_680, 70_680, 50_680, 40_680, 25_680);
    Plan plan = w.complete(using("branch-and-bound").build(), w.pay(165_000 - 420));
    assertEquals(List.of(25_680L, 40_680L, 100_680L), values(plan));
    assertEquals(Coin.ZERO, plan.change());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 252, 253, 300})
  void feeCoversTheSignedSizeOfMixedInputs(int count) throws Exception {
    TestWallet w = TestWallet.with(repeat((count + 1) / 2, 10_000));
    if (count > 1) {
      w.fundLegacy(repeat(count / 2, 10_000));
    }
    CoinPicker picker = using("fifo").build();
    long missing =
        w.refused(InsufficientMoneyException.class, picker, w.pay(10_000L * count, 1_001))
            .missing
            .value;
    Plan plan = w.complete(picker, w.pay(10_000L * count - missing, 1_001));
    assertEquals(count, plan.inputs().size());
    assertEquals(FeeRate.ofSatPerKvB(1_001).fee(plan.vsize()), plan.fee());
  }

  @EveryAlgorithm
  void longerInputCountIsPaidFor(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(repeat(260, 10_680));
    SendRequest request = w.pay(253 * 10_000 - 420);
    request.signInputs = false;
    assertTrue(w.complete(using(algorithm).build(), request).inputs().size() > 253);
  }

  @Test
  void changeAsOutputNumber253IsPaidFor() throws Exception {
    TestWallet w = TestWallet.with(10_000_000);
    SendRequest request = w.pay(1_000);
    for (int i = 1; i < 252; i++) {
      request.tx.addOutput(Coin.valueOf(1_000), w.stranger());
    }
    assertEquals(10 * (13 + 68 + 253 * 31), w.complete(using("fifo").build(), request).fee().value);
  }

  @Test
  void priorityDoesNotOverflow() throws Exception {
    TestWallet w = TestWallet.with(Coin.FIFTY_COINS.value);
    long huge = 200_000 * Coin.COIN.value;
    w.fund(w.wallet.freshReceiveAddress(), 800_000, huge);
    w.fund(w.wallet.freshReceiveAddress(), 790_000, huge + 1);
    assertEquals(
        List.of(huge), values(w.complete(using("highest-priority-first").build(), w.pay(50_000))));
  }

  @EveryAlgorithm
  void rateIsTheOneBitcoinjApplies(String algorithm) throws Exception {
    TestWallet w = TestWallet.with(100_000);
    // 1,000 sat/kvB in bitcoinj 0.17.1, and 100 on its master.
    long atMinimum =
        FeeRate.ofSatPerKvB(Transaction.REFERENCE_DEFAULT_MIN_TX_FEE.value).fee(141).value;
    for (long[] row : new long[][] {{0, 0, 0}, {50, 0, 8}, {50, 1, atMinimum}}) {
      SendRequest request = w.pay(50_000, row[0]);
      request.ensureMinRequiredFee = row[1] == 1;
      assertEquals(row[2], w.complete(using(algorithm).build(), request).fee().value);
    }
  }

  @Test
  void wasteIsCoresMetric() throws Exception {
    TestWallet w = TestWallet.with(100_000);
    CoinPicker picker = using("fifo").longTermRate(FeeRate.ofSatPerVb(4)).build();
    assertEquals(68 * 6 + 310 + 68 * 4, picker.preview(w.wallet, w.pay(50_000)).waste().value);
    assertEquals(68 * 6 + 100, picker.preview(w.wallet, w.pay(98_800)).waste().value);
  }
}
