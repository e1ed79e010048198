package dev.coinpicker.algorithm;

import static dev.coinpicker.testing.TestWallet.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.testing.TestCoin;
import dev.coinpicker.testing.TestWallet;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.junit.jupiter.api.Test;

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
    assertEquals(99, low.consolidated());
    assertEquals(100, low.inputs().size());
    assertTrue(low.notes().get(0).contains("consolidates"), low.toString());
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
