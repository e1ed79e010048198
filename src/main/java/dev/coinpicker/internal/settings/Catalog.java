package dev.coinpicker.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import dev.coinpicker.algorithm.Algorithms;
import dev.coinpicker.model.Algorithm;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The built-in algorithms by name, each wired to its settings. */
public final class Catalog {
  private static final Map<String, Function<Settings, Algorithm>> BY_NAME = new LinkedHashMap<>();

  static {
    BY_NAME.put("auto", Catalog::auto);
    BY_NAME.put("fifo", s -> Algorithms.fifo());
    BY_NAME.put("lifo", s -> Algorithms.lifo());
    BY_NAME.put("highest-value-first", s -> Algorithms.highestValueFirst());
    BY_NAME.put("lowest-value-first", s -> Algorithms.lowestValueFirst());
    BY_NAME.put("highest-priority-first", s -> Algorithms.highestPriorityFirst());
    BY_NAME.put("greedy", s -> Algorithms.greedy());
    BY_NAME.put("random-draw", s -> Algorithms.randomDraw());
    BY_NAME.put("random-improve", s -> Algorithms.randomImprove(s.get(Setting.IMPROVE_MAX_INPUTS)));
    BY_NAME.put(
        "knapsack", s -> Algorithms.knapsack(s.get(Setting.KNAPSACK_ITERATIONS), budget(s)));
    BY_NAME.put(
        "branch-and-bound",
        s -> Algorithms.branchAndBound(s.get(Setting.BNB_MIN_CHANGE), budget(s)));
    BY_NAME.put(
        "optimization",
        s ->
            Algorithms.optimization(
                s.get(Setting.GAMMA), s.get(Setting.OPTIMIZATION_MIN_CHANGE), budget(s)));
    BY_NAME.put(
        "knapsack-leverage",
        s -> Algorithms.knapsackLeverage(s.get(Setting.MAX_OVERPAYMENT), budget(s)));
    BY_NAME.put("myopic", s -> Algorithms.myopic(budget(s)));
    BY_NAME.put("strategic", s -> Algorithms.strategic(s.get(Setting.LAMBDA), budget(s)));
    BY_NAME.put("greedy-genetic", Catalog::greedyGenetic);
    BY_NAME.put("coin-grinder", s -> Algorithms.coinGrinder(budget(s)));
    BY_NAME.put(
        "least-waste",
        s ->
            Algorithms.leastWaste(
                Maps.toMap(s.get(Setting.LEAST_WASTE_ALGORITHMS), name -> create(name, s))));
  }

  private static final ImmutableMap<String, String> ABBREVIATIONS =
      ImmutableMap.of(
          "bnb",
          "branch-and-bound",
          "hvf",
          "highest-value-first",
          "lvf",
          "lowest-value-first",
          "hpf",
          "highest-priority-first",
          "srd",
          "random-draw");

  /** These take coins in an order that the user chose, and stop as soon as they can. */
  private static final ImmutableSet<String> IN_ORDER =
      ImmutableSet.of(
          "fifo",
          "lifo",
          "highest-value-first",
          "lowest-value-first",
          "highest-priority-first",
          "random-draw");

  private Catalog() {}

  /**
   * Returns whether an algorithm may take more inputs than it needs for the sake of a better fit.
   */
  static boolean searches(String name) {
    return !IN_ORDER.contains(name);
  }

  public static List<String> names() {
    return ImmutableList.copyOf(BY_NAME.keySet());
  }

  /** Returns the standard name for any accepted spelling. */
  static String resolve(String text) {
    return Spelling.choose(
        ABBREVIATIONS.getOrDefault(Spelling.fold(text), text), BY_NAME.keySet(), "algorithm");
  }

  static Algorithm create(String name, Settings settings) {
    return requireNonNull(BY_NAME.get(name)).apply(settings);
  }

  /** A count that the user gave must not be shrunk by a share that they did not. */
  static boolean consolidatesByCountAlone(Settings s) {
    return s.has(Setting.MAX_CONSOLIDATION) && !s.has(Setting.CONSOLIDATION_SHARE);
  }

  private static Algorithm auto(Settings s) {
    return Algorithms.auto(
        s.get(Setting.GOAL),
        s.get(Setting.LONG_TERM_RATE).orElse(null),
        consolidatesByCountAlone(s) ? null : s.get(Setting.CONSOLIDATION_SHARE),
        s.get(Setting.MAX_CONSOLIDATION).orElse(Integer.MAX_VALUE),
        s.get(Setting.AUTO_MIN_CHANGE),
        budget(s));
  }

  private static Algorithm greedyGenetic(Settings s) {
    return Algorithms.greedyGenetic(
        s.get(Setting.POPULATION),
        s.get(Setting.ROUNDS),
        s.get(Setting.CROSSOVER_RATE).doubleValue(),
        s.get(Setting.MUTATION_RATE).doubleValue(),
        budget(s));
  }

  private static int budget(Settings settings) {
    return settings.get(Setting.SEARCH_BUDGET);
  }
}
