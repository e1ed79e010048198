package dev.coinpicker.internal.planning;

import static dev.coinpicker.testing.TestWallet.using;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.EveryAlgorithm;
import dev.coinpicker.testing.TestCoin;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.core.InsufficientMoneyException;
import org.junit.jupiter.api.Test;

/** Seeded properties, each recomputed without the library's pricing. */
class GuaranteesTest {
  private static long effective(Utxo coin, long rate) {
    return coin.value().value * 1000 - rate * coin.vsize();
  }

  @EveryAlgorithm
  void everyPlanKeepsTheGuarantees(String algorithm) throws Exception {
    SplittableRandom random = new SplittableRandom(11);
    for (int i = 0; i < 400; i++) {
      List<TestCoin> coins =
          new ArrayList<>(
              TestCoin.random(random, random.nextInt(1, 40), 300, random.nextLong(2_000, 300_000)));
      long rate = random.nextLong(0, 30_000);
      // The smallest coins may be worth less than the vB that they round up to.
      coins.sort(Comparator.comparingLong(coin -> -effective(coin, rate)));
      long spendable = -(41 * rate + 999) / 1000;
      for (int count = 1;
          count <= coins.size() && effective(coins.get(count - 1), rate) > 0;
          count++) {
        List<TestCoin> largest = coins.subList(0, count);
        long sum = largest.stream().mapToLong(coin -> coin.value().value).sum();
        spendable = Math.max(spendable, sum - (rate * TestCoin.vsize(largest, 1) + 999) / 1000);
      }
      long amount =
          Math.max(
              300,
              random.nextBoolean()
                  ? spendable + random.nextLong(-3, 3)
                  : random.nextLong(Math.max(1, spendable)));
      Spend spend =
          TestCoin.spend(amount, rate)
              .withUpcoming(List.of(TestCoin.payment(random.nextLong(300, 50_000))));
      CoinPicker picker = using(algorithm).groupByAddress(i % 4 == 0).searchBudget(5_000).build();
      if (amount > spendable) {
        assertEquals(
            amount - spendable,
            assertThrows(InsufficientMoneyException.class, () -> picker.plan(coins, spend))
                .missing
                .value);
        continue;
      }
      Plan plan = picker.plan(coins, spend);
      long vsize = TestCoin.vsize(plan.inputs(), plan.change().isZero() ? 1 : 2);
      long excess = plan.fee().value - (rate * vsize + 999) / 1000;
      long costOfChange = (31 * rate + 999) / 1000 + Math.max(293, (68 * rate + 999) / 1000);
      assertEquals(
          plan.inputs().stream().mapToLong(coin -> coin.value().value).sum(),
          amount + plan.change().value + plan.fee().value);
      assertTrue(
          excess >= 0 && excess <= (plan.change().isZero() ? costOfChange : 0), plan.toString());
      assertTrue(plan.change().isZero() || plan.change().value >= 294);
      assertTrue(plan.inputs().stream().allMatch(coin -> effective(coin, rate) > 0));
      assertEquals(plan.inputs().size(), Set.copyOf(plan.inputs()).size());
      Collections.reverse(coins);
      assertEquals(
          plan.inputs(), picker.plan(coins, spend).inputs(), "the wallet's order does not matter");
    }
  }

  @Test
  void searchesAgreeWithBruteForce() throws Exception {
    SplittableRandom random = new SplittableRandom(12);
    int matches = 0;
    for (int i = 0; i < 400; i++) {
      List<Utxo> coins =
          TestCoin.additive(TestCoin.random(random, random.nextInt(4, 15), 2_000, 300_000));
      coins.sort(Comparator.comparingLong(coin -> effective(coin, 10_000)));
      long amount =
          random.nextLong(
              500, coins.stream().mapToLong(coin -> effective(coin, 10_000)).sum() / 1000 - 1_100);
      Set<Utxo> firstMatch = null;
      int lightestWithChange = Integer.MAX_VALUE;
      // Counting down, with the largest coin as the top bit, is the survey's inclusion-first order.
      for (int mask = (1 << coins.size()) - 1; mask > 0; mask--) {
        long surplus = -amount - 420;
        int vsize = 0;
        for (int bit = 0; bit < coins.size(); bit++) {
          surplus += (mask >> bit & 1) * effective(coins.get(bit), 10_000) / 1000;
          vsize += (mask >> bit & 1) * coins.get(bit).vsize();
        }
        long smallest = effective(coins.get(Integer.numberOfTrailingZeros(mask)), 10_000) / 1000;
        if (firstMatch == null && surplus >= 0 && surplus <= 990 && surplus < smallest) {
          firstMatch =
              BitSet.valueOf(new long[] {mask}).stream()
                  .mapToObj(coins::get)
                  .collect(Collectors.toSet());
        }
        lightestWithChange =
            surplus >= 310 + 294 ? Math.min(lightestWithChange, vsize) : lightestWithChange;
      }
      Spend spend = TestCoin.spend(amount, 10_000);
      Plan plan = using("branch-and-bound").build().plan(coins, spend);
      assertTrue(plan.searchFinished());
      assertEquals(
          firstMatch,
          plan.algorithm().equals("branch-and-bound") ? Set.copyOf(plan.inputs()) : null);
      assertEquals(
          73 + lightestWithChange, using("coin-grinder").build().plan(coins, spend).vsize());
      matches += firstMatch == null ? 0 : 1;
    }
    assertTrue(matches > 50 && matches < 350, "both outcomes are exercised: " + matches);
  }

  @Test
  void leastWasteIsNoWorseThanAnyOfItsList() throws Exception {
    SplittableRandom random = new SplittableRandom(13);
    for (int i = 0; i < 200; i++) {
      List<TestCoin> coins = TestCoin.random(random, 25, 10_000, 200_000);
      Spend spend = TestCoin.spend(random.nextLong(1_000, 500_000), 1_000 * random.nextLong(1, 30));
      long least = Long.MAX_VALUE;
      for (String rival : Setting.LEAST_WASTE_ALGORITHMS.defaultValue) {
        least = Math.min(least, using(rival).build().plan(coins, spend).waste().value);
      }
      assertEquals(least, using("least-waste").build().plan(coins, spend).waste().value);
    }
  }

  @Test
  void plansWithAllTheMoneyThereIsAndNoMore() throws Exception {
    long all = BitcoinNetwork.MAX_MONEY.value;
    CoinPicker picker = using("myopic").build();
    Spend spend = TestCoin.spend(50_000, 10_000);
    assertEquals(1, picker.plan(TestCoin.of(all - 1, 1), spend).inputs().size());
    for (long[] values : new long[][] {{all, 1}, {all, all, -all}, {Long.MAX_VALUE, all}}) {
      Exception refusal =
          assertThrows(
              IllegalArgumentException.class, () -> picker.plan(TestCoin.of(values), spend));
      assertEquals("the coins exceed 21 million BTC", refusal.getMessage());
    }
  }
}
