package dev.coinpicker.algorithm;

import static dev.coinpicker.testing.TestWallet.repeat;
import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.Plan;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.TestCoin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No payment costs more than the cheapest way, plus half a percent or the cost of change. */
class AutoFeeBoundTest {
  private record SizedCoin(int index, Coin value, int vsize) implements Utxo {
    @Override
    public Sha256Hash txId() {
      return Sha256Hash.ZERO_HASH;
    }

    @Override
    public InputType type() {
      return InputType.P2WPKH;
    }

    @Override
    public int depth() {
      return 6;
    }

    @Override
    public Object address() {
      return index;
    }
  }

  /** Solves the knapsack over sizes: no transaction that makes the payment pays less. */
  private static long leastFee(List<? extends Utxo> coins, Spend spend, int maxVsize) {
    long[] mostValue = new long[maxVsize + 1];
    for (Utxo coin : coins) {
      for (int vsize = maxVsize; vsize >= coin.vsize(); vsize--) {
        mostValue[vsize] =
            Math.max(mostValue[vsize], mostValue[vsize - coin.vsize()] + coin.value().value);
      }
    }
    for (int vsize = 0; ; vsize++) {
      long fee = spend.feeRate().fee(spend.baseVsize() + vsize).value;
      if (mostValue[vsize] >= spend.amount().value + fee) {
        return fee;
      }
    }
  }

  private static long logUniform(SplittableRandom random, long low, long high) {
    return (long) Math.exp(random.nextDouble(Math.log((double) low), Math.log((double) high)));
  }

  @ParameterizedTest
  @EnumSource(Goal.class)
  void holdsForRandomWallets(Goal goal) throws Exception {
    SplittableRandom random = new SplittableRandom(13);
    int consolidations = 0;
    int changeless = 0;
    for (int round = 0; round < 300; round++) {
      int count = random.nextInt(10, 200);
      long typical = logUniform(random, 10_000, 300_000);
      List<TestCoin> coins =
          random.nextBoolean()
              ? TestCoin.random(random, count, typical, 5 * typical)
              : TestCoin.of(random.longs(count, typical, 5 * typical).toArray());
      List<PastPayment> history = new ArrayList<>();
      for (int i = 0; i < 30; i++) {
        history.add(
            PastPayment.of(
                Coin.valueOf(logUniform(random, 1_000, 10 * typical)),
                FeeRate.ofSatPerKvB(logUniform(random, 5_000, 200_000))));
      }
      Spend spend =
          TestCoin.spend(
                  logUniform(random, typical / 4, 6 * typical), logUniform(random, 1_000, 30_000))
              .withHistory(history);
      Plan plan = using("auto").goal(goal).build().plan(coins, spend);
      long bound = Math.max(spend.amount().value / 200, spend.costOfChange().value);
      long extra = plan.fee().value - leastFee(coins, spend, plan.vsize());
      assertTrue(extra <= bound, "round " + round + ": " + extra + " over " + bound + "\n" + plan);
      consolidations += plan.consolidated() > 0 ? 1 : 0;
      changeless += plan.change().isZero() && plan.inputs().size() > 1 ? 1 : 0;
    }
    assertEquals(goal == Goal.PRIVACY, consolidations == 0);
    assertTrue(changeless > 10, changeless + " changeless sets");
  }

  @Test
  void aLargeChangelessSetIsBoundedAndReportedAsConsolidation() throws Exception {
    // Ten small coins pay exactly, for 7,220 sat: 6,120 more than a single input.
    Plan small = payWhereTenCoinsMatch(1_200_000);
    assertTrue(small.fee().value <= 1_100 + 6_000, small.toString());
    Plan large = payWhereTenCoinsMatch(1_300_000);
    assertEquals(7_220, large.fee().value);
    assertEquals(9, large.consolidated());
  }

  private static Plan payWhereTenCoinsMatch(long amount) throws Exception {
    return using("auto")
        .longTermRate(FeeRate.ofSatPerKvB(10_001))
        .build()
        .plan(
            TestCoin.of(repeat(100, (amount + 7_220) / 10, 5_000_000)),
            TestCoin.spend(amount, 10_000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "coin-grinder"})
  void thousandsOfSizesCostAtMostOneInputMore(String algorithm) throws Exception {
    SplittableRandom random = new SplittableRandom(3);
    SizedCoin[] coins = new SizedCoin[6_000];
    Arrays.setAll(
        coins, i -> new SizedCoin(i, Coin.valueOf(random.nextLong(50_000, 100_000)), 60 + i));
    Spend spend = TestCoin.spend(2_000_000, 2_000);
    Plan plan = using(algorithm).build().plan(List.of(coins), spend);
    assertEquals(algorithm, plan.algorithm());
    long oneInput = plan.inputs().stream().mapToInt(Utxo::vsize).max().orElseThrow();
    long extra = plan.fee().value - leastFee(List.of(coins), spend, plan.vsize());
    assertTrue(extra <= 2 * oneInput + spend.costOfChange().value, plan.toString());
  }
}
