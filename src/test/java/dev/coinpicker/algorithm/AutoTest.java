package dev.coinpicker.algorithm;

import static dev.coinpicker.testing.TestWallet.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.testing.TestCoin;
import dev.coinpicker.testing.TestWallet;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoTest {
  private static final List<TestCoin> MANY = TestCoin.of(repeat(300, 20_000, 5_000_000));

  /** Past payments, far larger than the small coins, at rates from 8 to 57 sat/vB. */
  private static Spend seasoned(long amount, long satPerVb) {
    return TestCoin.spend(amount, satPerVb * 1000)
        .withHistory(
            IntStream.range(0, 50)
                .mapToObj(i -> PastPayment.of(Coin.valueOf(1_000_000), FeeRate.ofSatPerVb(8 + i)))
                .toList());
  }

  private static Plan plan(CoinPicker.Builder builder, List<TestCoin> coins, Spend spend)
      throws Exception {
    return builder.build().plan(coins, spend);
  }

  @Test
  void isTheDefault() {
    assertEquals("auto", CoinPicker.from(new Properties()).algorithm());
  }

  @Test
  void paysWithoutChangeWhereItCan() throws Exception {
    Plan plan =
        plan(
            using("auto"),
            TestCoin.of(900_000, 70_690, 30_990, 12_000),
            TestCoin.spend(99_800, 10_000));
    assertEquals(List.of(30_990L, 70_690L), values(plan));
    assertEquals(Coin.ZERO, plan.change());
  }

  @Test
  void spendsTheSmallestCoinThatSuffices() throws Exception {
    assertEquals(
        List.of(200_000L),
        values(
            plan(
                using("auto"),
                TestCoin.of(900_000, 200_000, 70_000, 60_000),
                TestCoin.spend(100_000, 10_000))));
  }

  @Test
  void consolidatesOnlyAtLowRates() throws Exception {
    assertEquals(1, plan(using("auto"), MANY, seasoned(1_000_000, 30)).inputs().size());
    Plan low = plan(using("auto"), MANY, seasoned(1_000_000, 2));
    // Half a percent is 5,000 sat, and an input costs 136.
    assertEquals(36, low.consolidated());
    assertEquals(37, low.inputs().size());
    assertTrue(low.notes().get(0).contains("36 more inputs for 4896 sat"), low.toString());
  }

  @ParameterizedTest
  @CsvSource({"9000, 9000, 1269", "9500, 9503, 1340", "1000, 1000, 141"})
  void aSteadyRateIsNeverLow(long rate, long pastRate, long fee) throws Exception {
    PastPayment past = PastPayment.of(Coin.valueOf(5_000), FeeRate.ofSatPerKvB(pastRate));
    for (long amount : new long[] {5_000, 5_000_000}) {
      Spend spend = TestCoin.spend(amount, rate).withHistory(Collections.nCopies(10, past));
      Plan plan = plan(using("auto"), TestCoin.of(repeat(160, 20 * amount)), spend);
      assertEquals(1, plan.inputs().size());
      assertEquals(fee, plan.fee().value);
    }
  }

  @Test
  void aSmallPaymentCarriesNoConsolidation() throws Exception {
    assertEquals(282, plan(using("auto"), MANY, seasoned(5_000, 2)).fee().value);
  }

  @Test
  void aCountAloneIsNotShrunkByTheDefaultShare() throws Exception {
    Spend small = seasoned(5_000, 2);
    assertEquals(99, plan(using("auto").maxConsolidation(100), MANY, small).consolidated());
    Algorithm released = Algorithms.auto(Goal.COST, null, 100, 100_000);
    assertEquals(
        99, plan(CoinPicker.builder().algorithm("mine", released), MANY, small).consolidated());
  }

  @ParameterizedTest
  @CsvSource({"0.005, 100, 36", "0.005, 7, 7", "0.001, 100, 6", "0, 100, 0"})
  void aShareAndACountBothHold(BigDecimal share, int count, int added) throws Exception {
    CoinPicker.Builder both = using("auto").consolidationShare(share).maxConsolidation(count);
    assertEquals(added, plan(both, MANY, seasoned(1_000_000, 2)).consolidated());
  }

  @Test
  void reportsWhatConsolidationAddsToTheFee() throws Exception {
    Algorithm auto = Algorithms.auto(Goal.COST, null, BigDecimal.ONE, 600, Coin.ZERO, 100_000);
    AtomicReference<Selection> pick = new AtomicReference<>();
    CoinPicker.Builder watched =
        CoinPicker.builder()
            .algorithm("watched", problem -> pick.updateAndGet(old -> auto.select(problem)));
    List<TestCoin> coins = TestCoin.of(repeat(400, 20_000, 5_000_000));
    Plan tidy = plan(watched, coins, seasoned(1_000_000, 3));
    assertTrue(tidy.inputs().size() > 253, "the input count takes three bytes");
    assertEquals(tidy.fee().value - 3 * 141, pick.get().consolidationFee().value);
    plan(watched, coins, seasoned(1_000_000, 30));
    assertEquals(Coin.ZERO, pick.get().consolidationFee());
  }

  @Test
  void consolidatesLargeCoinsFirstButLeavesTheLargest() throws Exception {
    List<TestCoin> coins = TestCoin.of(repeat(300, 20_000, 9_000_000, 3_000_000, 400_000, 300_000));
    List<Long> spent = values(plan(using("auto"), coins, seasoned(1_000_000, 2)));
    assertEquals(
        List.of(300_000L, 400_000L, 3_000_000L),
        spent.stream().filter(value -> value > 20_000).sorted().toList());
  }

  @Test
  void neverConsolidatesIntoChangeThatLeavesTheWallet() throws Exception {
    Spend spend = TestCoin.spend(50_000, 1_000);
    Spend foreign = spend.withChange(spend.leastChange(), null);
    List<TestCoin> coins = TestCoin.of(repeat(100, 100_000));
    CoinPicker.Builder eager =
        using("auto").longTermRate(FeeRate.ofSatPerVb(10)).maxConsolidation(100);
    assertEquals(40, plan(eager, coins, spend).inputs().size());
    assertEquals(1, plan(eager, coins, foreign).inputs().size());
  }

  @Test
  void leavesTheMinimumChangeOrNone() throws Exception {
    CoinPicker.Builder picker = using("auto").set("auto.min-change", "50000 sat");
    Spend spend = TestCoin.spend(100_000, 10_000);
    assertEquals(
        List.of(151_410L), values(plan(picker, TestCoin.of(900_000, 151_410, 151_409), spend)));
    assertEquals(Coin.ZERO, plan(picker, TestCoin.of(900_000, 101_200), spend).change());
    assertEquals(8, plan(picker, TestCoin.of(repeat(20, 20_000)), spend).inputs().size());

    Plan tooPoor = plan(picker, TestCoin.of(110_000, 9_000), spend);
    assertEquals(8_590, tooPoor.change().value);
    assertTrue(tooPoor.notes().get(0).contains("minimum change"), tooPoor.toString());
  }

  @Test
  void consolidationIsBounded() throws Exception {
    Spend spend = seasoned(1_000_000, 2);
    assertEquals(7, plan(using("auto").maxConsolidation(7), MANY, spend).consolidated());
    assertEquals(1, plan(using("auto").maxConsolidation(0), MANY, spend).inputs().size());
    assertEquals(1, plan(using("auto").goal(Goal.PRIVACY), MANY, spend).inputs().size());
    Plan limited = plan(using("auto").maxInputs(12), MANY, spend);
    assertEquals("auto", limited.algorithm());
    assertEquals(12, limited.inputs().size());
    assertEquals("auto", plan(using("auto").maxFee(Coin.valueOf(2_000)), MANY, spend).algorithm());
  }

  @Test
  void leavesASmallWalletAlone() throws Exception {
    List<TestCoin> few = TestCoin.of(repeat(48, 20_000, 5_000_000));
    assertEquals(1, plan(using("auto"), few, seasoned(1_000_000, 1)).inputs().size());
    // The ten small coins would pay without change, for five times the fee.
    List<TestCoin> tempting = TestCoin.of(repeat(10, 10_731, 5_000_000));
    assertEquals(1, plan(using("auto"), tempting, TestCoin.spend(100_000, 10_000)).inputs().size());
  }

  @Test
  void explicitRateOverridesHistory() throws Exception {
    Spend fresh = TestCoin.spend(1_000_000, 2_000);
    assertEquals(0, plan(using("auto"), MANY, fresh).consolidated());
    assertTrue(
        plan(using("auto").longTermRate(FeeRate.ofSatPerVb(20)), MANY, fresh).consolidated() > 0);
    assertEquals(
        0,
        plan(using("auto").longTermRate(FeeRate.ofSatPerVb(1)), MANY, seasoned(1_000_000, 2))
            .consolidated());
  }

  @Test
  void learnsFromAWalletFileAfterARestart() throws Exception {
    CoinPicker picker = CoinPicker.builder().build();
    TestWallet w =
        TestWallet.with(
            LongStream.range(0, 120).map(i -> i == 0 ? 90_000_000 : 20_000 + i).toArray());
    assertEquals(0, picker.preview(w.wallet, w.pay(3_000_000, 2_000)).consolidated());
    for (int i = 0; i < 60; i++) {
      w.send(picker, w.pay(1_000_000, 30_000));
      w.mine();
    }
    Plan before = picker.preview(w.wallet, w.pay(3_000_000, 2_000));
    assertTrue(before.consolidated() > 0);
    TestWallet restarted = load(w.save(), WalletProtobufSerializer.WalletFactory.DEFAULT);
    assertEquals(
        values(before), values(restarted.complete(picker, restarted.pay(3_000_000, 2_000))));

    SendRequest recipientPays = w.pay(3_000_000, 2_000);
    recipientPays.recipientsPayFees = true;
    assertEquals(1, w.complete(picker, recipientPays).inputs().size());
  }

  @Test
  void leavesChangeThatPaysAKnownNextPayment() throws Exception {
    List<TestCoin> coins = TestCoin.of(900_000, 502_510, 200_000);
    Spend spend = TestCoin.spend(100_000, 10_000);
    assertEquals(List.of(200_000L), values(plan(using("auto"), coins, spend)));
    Plan plan = plan(using("auto"), coins, spend.withUpcoming(List.of(TestCoin.payment(400_000))));
    assertEquals(401_100, plan.change().value);
  }

  @Test
  void prefersOneCoinToAMuchUsedAddress() throws Exception {
    TestWallet w = TestWallet.with(repeat(53, 5_000));
    w.fund(500_000);
    assertEquals(
        List.of(500_000L),
        values(w.complete(using("auto").groupByAddress(true).build(), w.pay(180_000))));
  }

  @Test
  void oneMistypedFeeDoesNotSwayIt() throws Exception {
    Spend spend =
        TestCoin.spend(100_000, 10_000)
            .withHistory(List.of(PastPayment.of(Coin.valueOf(100_000), FeeRate.ofSatPerVb(5_000))));
    // Forty small coins would also pay, without change, for twenty times the fee.
    List<TestCoin> coins = TestCoin.of(repeat(40, 3_201, 375_000));
    assertEquals(List.of(375_000L), values(plan(using("auto"), coins, spend)));
  }
}
