package dev.coinpicker.algorithm;

import static com.google.common.base.Preconditions.checkArgument;

import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.FeeRate;
import java.math.BigDecimal;
import java.util.Map;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/**
 * Makes the built-in algorithms, for use as parts of your own. To use one as it is, name it in the
 * {@code coinselection.algorithm} setting. All are thread-safe. A {@code budget} is the number of
 * steps after which a search returns the best it has found.
 */
public final class Algorithms {
  private Algorithms() {}

  /**
   * The lowest cost now and later, with consolidation bounded by a count alone.
   *
   * @param longTermRate the rate below which to consolidate, or null to learn it from past payments
   * @param maxConsolidation the most inputs to add when the rate is low
   */
  public static Algorithm auto(
      Goal goal, @Nullable FeeRate longTermRate, int maxConsolidation, int budget) {
    return auto(goal, longTermRate, null, maxConsolidation, Coin.ZERO, budget);
  }

  /**
   * The lowest cost now and later. Both bounds on consolidation hold.
   *
   * @param longTermRate the rate below which to consolidate, or null to learn it from past payments
   * @param consolidationShare the most fee to add, as a fraction of the payment, or null to bound
   *     consolidation by the count alone
   * @param maxConsolidation the most inputs to add when the rate is low
   * @param minChange the least change to leave, if any selection allows it
   */
  public static Algorithm auto(
      Goal goal,
      @Nullable FeeRate longTermRate,
      @Nullable BigDecimal consolidationShare,
      int maxConsolidation,
      Coin minChange,
      int budget) {
    BigDecimal share =
        consolidationShare == null ? null : fraction("consolidationShare", consolidationShare);
    return new Auto(goal, longTermRate, share, maxConsolidation, minChange, budget);
  }

  /** The oldest coins first. */
  public static Algorithm fifo() {
    return Primitive.FIFO;
  }

  /** The newest coins first. */
  public static Algorithm lifo() {
    return Primitive.LIFO;
  }

  /** The largest coins first. */
  public static Algorithm highestValueFirst() {
    return Primitive.HIGHEST_VALUE;
  }

  /** The smallest coins first. */
  public static Algorithm lowestValueFirst() {
    return Primitive.LOWEST_VALUE;
  }

  /** The greatest value times depth first. */
  public static Algorithm highestPriorityFirst() {
    return Primitive.HIGHEST_PRIORITY;
  }

  /** The largest coins that fit in what is still missing. */
  public static Algorithm greedy() {
    return new Greedy();
  }

  /** Coins at random. */
  public static Algorithm randomDraw() {
    return new RandomDraw();
  }

  /** Coins at random, aiming for change as large as the payment, up to so many inputs. */
  public static Algorithm randomImprove(int maxInputs) {
    return new RandomImprove(maxInputs);
  }

  /** The least overshoot of so many random passes. */
  public static Algorithm knapsack(int iterations, int budget) {
    return new Knapsack(iterations, budget);
  }

  /** The first changeless set, or else a random draw that leaves the minimum change. */
  public static Algorithm branchAndBound(Coin minChange, int budget) {
    return new BranchAndBound(minChange, budget);
  }

  /** The most inputs within (1 + gamma) of the smallest size. */
  public static Algorithm optimization(BigDecimal gamma, Coin minChange, int budget) {
    return new Optimization(fraction("gamma", gamma), minChange, budget);
  }

  /** The cheapest changeless set, or else change that exactly pays upcoming payments. */
  public static Algorithm knapsackLeverage(Coin maxOverpayment, int budget) {
    return new KnapsackLeverage(maxOverpayment, budget);
  }

  /** The fewest inputs. */
  public static Algorithm myopic(int budget) {
    return new Myopic(budget);
  }

  /** This payment and the next together, with lambda weighing a link against inputs. */
  public static Algorithm strategic(BigDecimal lambda, int budget) {
    return new Strategic(fraction("lambda", lambda), budget);
  }

  /** A genetic search from a greedy start. */
  public static Algorithm greedyGenetic(
      int population, int rounds, double crossoverRate, double mutationRate, int budget) {
    return new GreedyGenetic(population, rounds, crossoverRate, mutationRate, budget);
  }

  /** The smallest inputs that leave change. */
  public static Algorithm coinGrinder(int budget) {
    return new CoinGrinder(budget);
  }

  /** The selection of least waste among those of the named algorithms; the first wins a tie. */
  public static Algorithm leastWaste(Map<String, Algorithm> algorithms) {
    return new LeastWaste(algorithms);
  }

  private static BigDecimal fraction(String name, BigDecimal value) {
    checkArgument(
        value.signum() >= 0 && value.compareTo(BigDecimal.ONE) <= 0,
        "%s must be from 0 to 1, not %s",
        name,
        value);
    return value;
  }
}
