package dev.coinpicker.examples.simulator;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What one trial gave: a result for each seed. */
record Outcome(Trial trial, List<Result> draws) {
  String name() {
    return trial.entrant().name();
  }

  double mean(ToDoubleFunction<Result> figure) {
    return draws.stream().mapToDouble(figure).average().orElseThrow();
  }

  long totalCost() {
    return Math.round(mean(Result::totalCost));
  }

  LongSummaryStatistics totalCosts() {
    return draws.stream().mapToLong(Result::totalCost).summaryStatistics();
  }

  long payments() {
    return Math.round(mean(result -> result.payments));
  }

  double refused() {
    return mean(result -> result.refused);
  }

  /** Returns the percentage of another outcome's total cost that this one saves. */
  double savingOver(Outcome other) {
    return saving(totalCost(), other.totalCost());
  }

  /** As {@link #savingOver}, seed by seed: the luck of a draw hits both sides alike. */
  DoubleSummaryStatistics savingsOver(Outcome other) {
    return IntStream.range(0, draws.size())
        .mapToDouble(i -> saving(draws.get(i).totalCost(), other.draws.get(i).totalCost()))
        .summaryStatistics();
  }

  private static double saving(long cost, long otherCost) {
    return 100.0 * (otherCost - cost) / Math.max(1, otherCost);
  }
}
