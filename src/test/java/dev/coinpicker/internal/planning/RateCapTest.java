package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestWallet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code max-fee-rate} is the one limit that more inputs, and so a higher fee, can keep. */
class RateCapTest {
  private final TestWallet w = new TestWallet();

  private static CoinPicker capped(String algorithm) {
    return using(algorithm).maxFeeRate(FeeRate.ofSatPerVb(50)).build();
  }

  private TransactionOutput pending(long fee, long change) {
    return w.commit(w.spending(w.fund(change + fee), change)).getOutput(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "highest-value-first", "coin-grinder"})
  void noInputIsAddedToSpreadAParentsDebtBelowTheRateCap(String algorithm) throws Exception {
    w.fund(repeat(12, 20_000));
    pending(200, 990_000);
    Transaction parent = Iterables.getOnlyElement(w.pending());
    CoinPicker picker = capped(algorithm);
    FeeCapException payment = w.refused(FeeCapException.class, picker, w.pay(500_000, 45_000));
    assertEquals(45 * (141 + 110) - 200, payment.fee().value);
    PreparedSend child = picker.speedUp(w.wallet, parent, FeeRate.ofSatPerVb(31));
    assertEquals(31 * 220 - 200, assertThrows(FeeCapException.class, child::preview).fee().value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "highest-value-first", "coin-grinder"})
  void noSmallerCoinsAreTakenToSpreadAnExactFeeBelowTheRateCap(String algorithm) {
    w.fund(repeat(12, 20_000, 990_000));
    CoinPicker picker = capped(algorithm);
    PreparedSend send = picker.prepare(w.wallet, w.pay(150_500)).fee(Coin.valueOf(20_000));
    assertEquals(50 * 141, assertThrows(FeeCapException.class, send::preview).cap().value);
  }

  @EveryAlgorithm
  void aDebtIsNotSpreadOverCoinsThatTheSearchMeetsFirst(String algorithm) {
    w.fund(repeat(8, 100_000));
    Transaction parent = w.commit(w.spending(w.fund(repeat(10, 100_000)), 950_000, 49_000));
    w.commit(w.spending(List.of(parent.getOutput(1)), 45_000));
    PreparedSend child = capped(algorithm).speedUp(w.wallet, parent, FeeRate.ofSatPerVb(20));
    assertThrows(FeeCapException.class, child::preview);
  }

  @EveryAlgorithm
  void aCapDoesNotLetADearPickStand(String algorithm) {
    w.fund(17_000, 7_500);
    pending(200, 300_000);
    SendRequest request = w.pay(120_000, 30_000);
    request.recipientsPayFees = true;
    CoinPicker picker = using(algorithm).maxFeeRate(FeeRate.ofSatPerVb(45)).build();
    assertEquals(
        30 * (141 + 110) - 200, w.refused(FeeCapException.class, picker, request).fee().value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lowest-value-first", "lifo", "random-improve"})
  void aLaterStageDoesNotSpreadTheDebtEither(String algorithm) {
    w.fund(900_000);
    for (int i = 0; i < 10; i++) {
      pending(3_000, 15_000);
    }
    SendRequest request = w.pay(170_000, 20_000);
    request.tx.addInput(pending(200, 100_000));
    CoinPicker picker = using(algorithm).maxFeeRate(FeeRate.ofSatPerVb(25)).build();
    assertEquals(6_180, w.refused(FeeCapException.class, picker, request).fee().value);
  }

  @Test
  void splitChangeCountsTowardsTheSize() throws Exception {
    pending(200, 2_000_000);
    CoinPicker.Builder splitting = using("auto").targetCoins(5);
    Plan free = splitting.build().preview(w.wallet, w.pay(100_000));
    Plan plan = w.complete(splitting.maxFeeRate(FeeRate.ofSatPerVb(16)).build(), w.pay(100_000));
    assertEquals(free.fee(), plan.fee());
  }

  @Test
  void aConsolidationAboveTheCapIsRefusedInItsName() {
    w.fund(repeat(6, 50_000));
    CoinPicker picker =
        using("auto")
            .longTermRate(FeeRate.ofSatPerVb(60))
            .mustSpend(pending(200, 30_000).getOutPointFor())
            .maxFeeRate(FeeRate.ofSatPerVb(11))
            .build();
    PreparedSend merge = picker.consolidate(w.wallet, FeeRate.ofSatPerVb(10), Coin.valueOf(50_000));
    assertThrows(FeeCapException.class, merge::preview);
  }

  @Test
  void thePlainSelectorKeepsTheCapWhereChangeIsDropped() throws Exception {
    w.fund(101_600);
    FeeRate rate = FeeRate.ofSatPerVb(10);
    SendRequest request = w.pay(100_000);
    request.coinSelector =
        using("auto").maxFeeRate(FeeRate.ofSatPerVb(12)).build().selector(w.wallet, rate);
    assertThrows(FeeCapException.class, () -> w.wallet.completeTx(request));
    request.coinSelector =
        using("auto").maxFeeRate(FeeRate.ofSatPerVb(15)).build().selector(w.wallet, rate);
    w.wallet.completeTx(request);
    assertEquals(1_600, request.tx.getFee().value);
  }

  @Test
  void aDebtIsNotSpreadOverALargerInput() {
    w.fund(50_000, 28_000);
    w.fundLegacy(300_000);
    SendRequest request = w.pay(60_000, 20_000);
    request.tx.addInput(pending(200, 30_000));
    CoinPicker picker = using("auto").maxFeeRate(FeeRate.ofSatPerVb(28)).build();
    assertEquals(6_180, w.refused(FeeCapException.class, picker, request).fee().value);
  }

  @EveryAlgorithm
  void aDearerSetThatOwesLessKeepsTheRateCap(String algorithm) throws Exception {
    w.fund(repeat(12, 20_000));
    pending(1_000, 990_000);
    CoinPicker picker =
        using(algorithm).preferConfirmed(false).maxFeeRate(FeeRate.ofSatPerVb(10)).build();
    Plan plan = w.complete(picker, w.pay(100_000));
    assertEquals(10L * plan.vsize(), plan.fee().value);
  }

  @EveryAlgorithm
  void aPaymentThatKeptTheCapCanBeCancelled(String algorithm) throws Exception {
    w.fund(repeat(12, 100_000));
    CoinPicker picker = capped(algorithm);
    Transaction payment = w.send(picker.prepare(w.wallet, w.pay(450_000, 20_000)));
    Plan plan = picker.cancel(w.wallet, payment, FeeRate.ofSatPerVb(21)).preview();
    assertEquals(payment.getFee().value + plan.vsize(), plan.fee().value);
    assertTrue(plan.fee().value <= 50L * plan.vsize(), plan.toString());
  }

  @Test
  void aPaymentThatLiftedAParentCanBeCancelled() throws Exception {
    w.fund(repeat(6, 100_000));
    SendRequest request = w.pay(150_000, 20_000);
    request.tx.addInput(pending(200, 100_000));
    CoinPicker picker = using("auto").maxFeeRate(FeeRate.ofSatPerVb(35)).build();
    Transaction payment = w.send(picker.prepare(w.wallet, request));
    assertEquals(
        3, picker.cancel(w.wallet, payment, FeeRate.ofSatPerVb(21)).preview().inputs().size());
  }

  @Test
  void aLargePaymentCanBeCancelledUnderTheDefaultCap() throws Exception {
    w.fund(repeat(120, 2_000_000));
    CoinPicker picker = CoinPicker.builder().build();
    Transaction payment = w.send(picker.prepare(w.wallet, w.pay(200_000_000, 200_000)));
    Plan plan = picker.cancel(w.wallet, payment, FeeRate.ofSatPerVb(201)).preview();
    assertEquals(2, plan.inputs().size());
    assertEquals(payment.getFee().value + plan.vsize(), plan.fee().value);
  }

  @EveryAlgorithm
  void aChildsCoinIsAddedWhereItLowersTheFee(String algorithm) throws Exception {
    w.fund(repeat(5, 30_000));
    Transaction parent = w.commit(w.spending(w.fund(repeat(10, 100_000)), 600_000, 399_000));
    w.commit(w.spending(List.of(parent.getOutput(1)), 387_000));
    SendRequest request = w.pay(100_000, 20_000);
    request.tx.addInput(parent.getOutput(0));
    Plan plan = capped(algorithm).preview(w.wallet, request);
    assertEquals(List.of(387_000L, 600_000L), values(plan));
    assertTrue(plan.fee().isLessThan(using(algorithm).build().preview(w.wallet, request).fee()));
    Plan child = capped(algorithm).speedUp(w.wallet, parent, FeeRate.ofSatPerVb(20)).preview();
    assertEquals(2, child.inputs().size());
  }

  @EveryAlgorithm
  void aCoinIsAddedWhereAnExactFeeWouldLeaveDust(String algorithm) throws Exception {
    w.fund(50_000);
    SendRequest request = w.pay(100_000);
    request.tx.addInput(w.fund(106_100).get(0));
    Plan plan = capped(algorithm).prepare(w.wallet, request).fee(Coin.valueOf(6_000)).preview();
    assertEquals(List.of(50_000L, 106_100L), values(plan));
    assertEquals(6_000, plan.fee().value);
  }

  @Test
  void aCapRefusesInItsOwnNameAndOnlyWhatBreaksIt() throws Exception {
    int paid = 0;
    int refused = 0;
    for (int seed = 0; seed < Integer.getInteger("tests.wallets", 150); seed++) {
      Random random = new Random(seed);
      for (Function<CoinPicker, PreparedSend> send : sends(random)) {
        Plan free;
        try {
          free = send.apply(using("auto").build()).preview();
        } catch (InsufficientMoneyException | UnsupportedRequestException impossible) {
          continue;
        }
        long cap = free.fee().value * (700 + random.nextInt(600)) / free.vsize();
        try {
          Plan plan =
              send.apply(using("auto").maxFeeRate(FeeRate.ofSatPerKvB(cap)).build()).preview();
          assertTrue(plan.fee().value * 1000 < cap * plan.vsize() + 1000, "seed " + seed);
          paid++;
        } catch (FeeCapException e) {
          assertTrue(free.fee().value * 1000 > cap * free.vsize(), "seed " + seed);
          refused++;
        }
      }
    }
    assertTrue(paid > 200 && refused > 50, paid + " paid, " + refused + " refused");
  }

  /** Every kind of send, in a wallet with a pending payment and a family that owes fees. */
  private static List<Function<CoinPicker, PreparedSend>> sends(Random random) throws Exception {
    TestWallet w = TestWallet.with(random.longs(6, 40_000, 200_000).toArray());
    SendRequest first = w.pay(20_000 + random.nextInt(150_000), 5_000);
    Transaction payment = w.send(using("auto").build().prepare(w.wallet, first));
    List<TransactionOutput> coins = new ArrayList<>(w.fundLegacy(50_000 + random.nextInt(99_000)));
    Transaction parent = w.commit(w.spending(w.fund(repeat(4, 100_000)), 250_000, 149_600));
    w.commit(w.spending(List.of(parent.getOutput(1)), 149_400 - random.nextInt(12_000)));
    coins.add(parent.getOutput(0));
    Collections.shuffle(coins, random);
    long amount = 10_000L + random.nextInt(700_000);
    FeeRate rate = FeeRate.ofSatPerVb(7 + random.nextInt(30));
    Coin exact = Coin.valueOf(1_000 + random.nextInt(10_000));
    SendRequest plain = w.pay(amount, rate.satPerKvB());
    SendRequest named = w.pay(amount / 3, rate.satPerKvB());
    named.tx.addInput(coins.get(0));
    return List.of(
        picker -> picker.prepare(w.wallet, plain),
        picker -> picker.prepare(w.wallet, named),
        picker -> picker.prepare(w.wallet, w.pay(amount)).fee(exact),
        picker -> picker.bumpFee(w.wallet, payment, rate),
        picker -> picker.cancel(w.wallet, payment, rate),
        picker -> picker.speedUp(w.wallet, parent, rate));
  }
}
