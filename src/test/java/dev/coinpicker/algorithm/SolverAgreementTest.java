package dev.coinpicker.algorithm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.FollowUp;
import dev.coinpicker.Plan;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import dev.coinpicker.testing.TestCoin;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * States the survey's problems 2 to 7 for CP-SAT, from face values and sizes, and compares optima.
 * The pools have 30 to 45 coins of mixed sizes.
 */
@Tag("solver")
class SolverAgreementTest {
  private static final int INSTANCES = Boolean.getBoolean("tests.long") ? 200 : 40;
  private static final long DUST = 294;

  private final SplittableRandom random = new SplittableRandom(21);
  private List<TestCoin> coins;
  private long rate;
  private long amount;
  private CpModel model;

  @BeforeAll
  static void loadSolver() {
    Loader.loadNativeLibraries();
  }

  private void nextInstance(long maxCoin, long maxAmount) {
    coins = TestCoin.random(random, random.nextInt(30, 46), 4_000, maxCoin);
    rate = random.nextLong(1, 21);
    amount = random.nextLong(5_000, maxAmount);
    model = new CpModel();
  }

  private Plan plan(String algorithm, String key, Object value, long... upcoming)
      throws InsufficientMoneyException {
    CoinPicker picker =
        CoinPicker.builder()
            .algorithm(algorithm)
            .set(key, value.toString())
            .searchBudget(Integer.MAX_VALUE)
            .build();
    Plan plan =
        picker.plan(
            TestCoin.additive(coins),
            TestCoin.spend(amount, rate * 1000)
                .withUpcoming(Arrays.stream(upcoming).mapToObj(TestCoin::payment).toList()));
    assertTrue(plan.searchFinished());
    return plan;
  }

  private OptionalLong minimum(LinearArgument objective) {
    model.minimize(objective);
    CpSolver solver = new CpSolver();
    solver.getParameters().setNumWorkers(1);
    CpSolverStatus status = solver.solve(model);
    if (status == CpSolverStatus.INFEASIBLE) {
      return OptionalLong.empty();
    }
    assertEquals(CpSolverStatus.OPTIMAL, status);
    return OptionalLong.of(solver.value(objective));
  }

  private BoolVar[] flags(int count) {
    return IntStream.range(0, count).mapToObj(i -> model.newBoolVar("")).toArray(BoolVar[]::new);
  }

  /** A balanced transaction: it has change of at least the dust limit and no tip, or no change. */
  private final class Tx {
    final BoolVar[] spends = flags(coins.size());
    final BoolVar hasChange = model.newBoolVar("");
    final IntVar change = model.newIntVar(0, 100_000_000, "");
    final IntVar tip;
    final LinearExprBuilder size = LinearExpr.newBuilder().add(11).addTerm(hasChange, 31);
    final LinearExprBuilder inputs = LinearExpr.newBuilder().addSum(spends);
    final LinearExprBuilder net = LinearExpr.newBuilder();

    Tx(long maxTip) {
      tip = model.newIntVar(0, maxTip, "");
      model.addGreaterOrEqual(change, DUST).onlyEnforceIf(hasChange);
      model.addEquality(tip, 0).onlyEnforceIf(hasChange);
      model.addEquality(change, 0).onlyEnforceIf(hasChange.not());
      for (int i = 0; i < spends.length; i++) {
        size.addTerm(spends[i], coins.get(i).type().vsize());
        net.addTerm(spends[i], coins.get(i).value().value);
      }
    }

    Tx pays(long value, LinearArgument when) {
      size.addTerm(when, 31);
      net.addTerm(when, -value);
      return this;
    }

    Tx pays(long value) {
      return pays(value, LinearExpr.constant(1));
    }

    Tx spendsChangeOf(Tx first, BoolVar when) {
      IntVar carried = model.newIntVar(0, 100_000_000, "");
      model.addEquality(carried, first.change).onlyEnforceIf(when);
      model.addEquality(carried, 0).onlyEnforceIf(when.not());
      model.addImplication(when, first.hasChange);
      size.addTerm(when, 68);
      inputs.add(when);
      net.add(carried);
      for (int i = 0; i < spends.length; i++) {
        model.addImplication(spends[i], first.spends[i].not());
      }
      return this;
    }

    LinearExprBuilder fee() {
      return LinearExpr.newBuilder().addTerm(size, rate).add(tip);
    }

    Tx balanced() {
      model.addEquality(net, fee().add(change));
      return this;
    }
  }

  /** A tip is allowed only where change would be dust. */
  private Tx ordinary() {
    return new Tx(31 * rate + DUST - 1);
  }

  @Test
  void problemsTwoAndThree() throws Exception {
    for (int i = 0; i < INSTANCES; i++) {
      nextInstance(200_000, 500_000);
      int percent = random.nextInt(1, 100);
      Tx tx = ordinary().pays(amount).balanced();
      long smallest = minimum(tx.size).orElseThrow();
      assertEquals(smallest, plan("optimization", "optimization.gamma", 0).vsize());

      model.addLessOrEqual(tx.size, smallest * (100 + percent) / 100);
      long poolGrowth =
          minimum(LinearExpr.newBuilder().add(tx.hasChange).addTerm(tx.inputs, -1)).orElseThrow();
      Plan plan = plan("optimization", "optimization.gamma", BigDecimal.valueOf(percent, 2));
      assertEquals(poolGrowth, plan.change().signum() - plan.inputs().size());
      assertTrue(plan.vsize() * 100L <= smallest * (100 + percent));
    }
  }

  @Test
  void problemsFourAndFive() throws Exception {
    int singles = 0;
    int pairs = 0;
    for (int i = 0; i < INSTANCES; i++) {
      nextInstance(400_000, 150_000);
      long maxTip = random.nextLong(0, 300);
      long[] queue = random.longs(3, 5_000, 150_000).toArray();
      Plan plan =
          plan("knapsack-leverage", "knapsack-leverage.max-overpayment", maxTip + " sat", queue);
      Tx alone = new Tx(maxTip).pays(amount).balanced();
      model.addEquality(alone.hasChange, 0);
      OptionalLong optimum = minimum(alone.fee());
      assertEquals(
          optimum.isPresent(),
          plan.algorithm().equals("knapsack-leverage") && plan.followUp().isEmpty());
      if (optimum.isPresent()) {
        singles++;
      } else {
        optimum = cheapestPair(maxTip, queue);
        assertEquals(optimum.isPresent(), plan.followUp().isPresent());
        pairs += optimum.isPresent() ? 1 : 0;
      }
      optimum.ifPresent(
          fee ->
              assertEquals(
                  fee, plan.fee().add(plan.followUp().map(FollowUp::fee).orElse(Coin.ZERO)).value));
    }
    assertTrue(
        singles > INSTANCES / 10 && pairs > INSTANCES / 10,
        singles + " single, " + pairs + " pairs");
  }

  private OptionalLong cheapestPair(long maxTip, long[] queue) {
    model = new CpModel();
    Tx first = new Tx(0).pays(amount).balanced();
    BoolVar chained = model.newBoolVar("");
    Tx second = new Tx(maxTip).spendsChangeOf(first, chained);
    BoolVar[] paid = flags(queue.length);
    IntStream.range(0, queue.length).forEach(j -> second.pays(queue[j], paid[j]));
    model.addBoolOr(paid);
    model.addEquality(chained, 1);
    model.addEquality(second.balanced().hasChange, 0);
    return minimum(first.fee().add(second.fee()));
  }

  @Test
  void problemSix() throws Exception {
    for (int i = 0; i < INSTANCES; i++) {
      nextInstance(200_000, 1_500_000);
      assertEquals(
          minimum(ordinary().pays(amount).balanced().inputs).orElseThrow(),
          plan("myopic", "seed", 1).inputs().size());
    }
  }

  @Test
  void problemSeven() throws Exception {
    int linkedPlans = 0;
    for (int i = 0; i < INSTANCES; i++) {
      nextInstance(100_000, 250_000);
      if (i % 2 == 0) {
        coins.add(
            new TestCoin(
                99, Coin.valueOf(random.nextLong(200_000, 600_000)), InputType.P2WPKH, 1, 0));
      }
      long next = random.nextLong(5_000, 250_000);
      int lambda = random.nextInt(0, 101);
      BoolVar linked = model.newBoolVar("");
      BoolVar chained = model.newBoolVar("");
      Tx first = ordinary().pays(amount).balanced();
      Tx second = ordinary().pays(next).spendsChangeOf(first, chained).balanced();
      model.addImplication(chained, linked);
      for (int a = 0; a < coins.size(); a++) {
        for (int b = 0; b < coins.size(); b++) {
          if (coins.get(a).address().equals(coins.get(b).address())) {
            model.addBoolOr(List.of(first.spends[a].not(), second.spends[b].not(), linked));
          }
        }
      }
      long optimum =
          minimum(
                  LinearExpr.newBuilder()
                      .addTerm(first.inputs, 100 - lambda)
                      .addTerm(second.inputs, 100 - lambda)
                      .addTerm(linked, lambda))
              .orElseThrow();

      Plan plan = plan("strategic", "strategic.lambda", BigDecimal.valueOf(lambda, 2), next);
      FollowUp followUp = plan.followUp().orElseThrow();
      boolean isLinked =
          followUp.spendsChange()
              || !Collections.disjoint(
                  Lists.transform(plan.inputs(), Utxo::address),
                  Lists.transform(followUp.inputs(), Utxo::address));
      int inputs =
          plan.inputs().size() + followUp.inputs().size() + (followUp.spendsChange() ? 1 : 0);
      assertEquals(optimum, (100L - lambda) * inputs + (isLinked ? lambda : 0));
      linkedPlans += isLinked ? 1 : 0;
    }
    assertTrue(
        linkedPlans >= INSTANCES / 33 && linkedPlans < INSTANCES - 5, linkedPlans + " linked");
  }
}
