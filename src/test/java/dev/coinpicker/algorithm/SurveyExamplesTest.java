package dev.coinpicker.algorithm;

import static dev.coinpicker.testing.TestWallet.using;
import static dev.coinpicker.testing.TestWallet.values;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.TestCoin;
import dev.coinpicker.testing.TestWallet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The survey's algorithms in its own fee-free setting, with one token as 100 sat. */
class SurveyExamplesTest {
  private static Plan plan(CoinPicker.Builder picker, long target, long... coins)
      throws InsufficientMoneyException {
    return picker
        .build()
        .plan(
            TestCoin.of(coins),
            TestCoin.spend(target, 0).withChange(TestCoin.payment(1), InputType.P2WPKH));
  }

  @ParameterizedTest
  @CsvSource({
    "fifo,30 10 35",
    "lifo,20 50",
    "highest-value-first,50 35",
    "lowest-value-first,10 20 30",
    "highest-priority-first,30 35"
  })
  void primitivesStopAtTheTarget(String algorithm, String order) throws Exception {
    List<Utxo> inputs = plan(using(algorithm), 55, 30, 10, 35, 50, 20).inputs();
    assertEquals(
        order,
        inputs.stream().map(coin -> coin.value().toString()).collect(Collectors.joining(" ")));
  }

  @Test
  void exampleOneEveryTenthIsPayableExactly() throws Exception {
    for (int target = 10; target <= 100; target += 10) {
      assertEquals(Coin.ZERO, plan(using("branch-and-bound"), target, 10, 20, 30, 40).change());
    }
  }

  @Test
  void exampleTwoVariedCoinsAvoidChange() throws Exception {
    assertEquals(40, plan(using("branch-and-bound"), 60, 50, 50).change().value);
    assertEquals(0, plan(using("branch-and-bound"), 60, 10, 20, 30, 40).change().value);
  }

  @Test
  void exampleThreeGreedyMissesTheFewestInputs() throws Exception {
    long[] pool = {25, 20, 20, 10, 5};
    assertEquals(List.of(5L, 10L, 25L), values(plan(using("greedy"), 40, pool)));
    assertEquals(List.of(20L, 20L), values(plan(using("myopic"), 40, pool)));
    assertEquals(List.of(20L, 20L), values(plan(using("greedy-genetic"), 40, pool)));
  }

  @Test
  void greedyTopsUpWithTheSmallestCoinLeft() throws Exception {
    assertEquals(List.of(10L, 25L), values(plan(using("greedy"), 28, 100, 25, 20, 10)));
  }

  @Test
  void randomDrawIsUniform() throws Exception {
    Map<Long, Integer> drawn = new HashMap<>();
    for (int seed = 0; seed < 2_000; seed++) {
      drawn.merge(
          values(plan(using("random-draw").seed(seed), 5, 10, 20, 30, 40)).get(0), 1, Integer::sum);
    }
    assertEquals(4, drawn.size());
    drawn.values().forEach(count -> assertEquals(500, count, 70));
  }

  @Test
  void randomImproveAimsAtTwiceTheTarget() throws Exception {
    long[] pool = TestWallet.repeat(50, 10);
    assertEquals(100, plan(using("random-improve"), 100, pool).change().value);
    assertEquals(
        13,
        plan(using("random-improve").set("random-improve.max-inputs", "13"), 100, pool)
            .inputs()
            .size());
  }

  @Test
  void knapsackImprovesWithRepetitions() throws Exception {
    long[] pool = new SplittableRandom(5).longs(20, 1_000, 100_000).toArray();
    long once =
        plan(using("knapsack").set("knapsack.iterations", "1"), 300_000, pool).change().value;
    assertTrue(plan(using("knapsack"), 300_000, pool).change().value < once);
  }

  @Test
  void geneticSearchImprovesOnItsGreedyStart() throws Exception {
    SplittableRandom random = new SplittableRandom(6);
    long[] change = new long[3];
    for (int i = 0; i < 50; i++) {
      long[] pool = random.longs(30, 50_000, 100_000).toArray();
      change[0] += plan(using("greedy"), 300_000, pool).change().value;
      change[1] +=
          plan(using("greedy-genetic").set("greedy-genetic.rounds", "1"), 300_000, pool)
              .change()
              .value;
      change[2] += plan(using("greedy-genetic"), 300_000, pool).change().value;
    }
    assertTrue(change[0] > change[1] && change[1] > 2 * change[2], Arrays.toString(change));
  }

  @Test
  void branchAndBoundFallsBackToADrawWithMinimumChange() throws Exception {
    Plan plan =
        plan(
            using("branch-and-bound").set("branch-and-bound.min-change", "50 sat"),
            25,
            TestWallet.repeat(20, 10));
    assertEquals("random-draw", plan.algorithm());
    assertEquals(55, plan.change().value);
    assertTrue(plan.searchFinished());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "knapsack",
        "branch-and-bound",
        "optimization",
        "knapsack-leverage",
        "greedy-genetic",
        "least-waste"
      })
  void exhaustedBudgetIsReported(String algorithm) throws Exception {
    long[] even =
        new SplittableRandom(7).longs(60, 10_000, 20_000).map(value -> 2 * value).toArray();
    assertFalse(plan(using(algorithm).searchBudget(20), 500_001, even).searchFinished());
  }
}
