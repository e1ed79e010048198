package dev.coinpicker.examples.simulator;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The numbers that {@code report.js} draws for one workload. */
final class Charts {
  private static final int CHEAPEST_SHOWN = 3;

  private Charts() {}

  static Map<String, Object> of(Comparison comparison) {
    boolean feeFree = comparison.scenario().feeFree();
    return Map.of(
        "feeFree",
        feeFree,
        "rows",
        comparison.best().draws().get(0).rows,
        "savings",
        feeFree ? List.of() : savings(comparison),
        "runs",
        comparison.inOrder().stream().map(Charts::firstDraw).toList());
  }

  /** The top of the table, and {@code auto} wherever it stands. */
  private static List<?> savings(Comparison comparison) {
    return Stream.concat(
            comparison.ranked().stream().limit(CHEAPEST_SHOWN),
            comparison.ranked().stream().filter(outcome -> outcome.name().equals("auto")))
        .distinct()
        .map(outcome -> saving(outcome, comparison.stock()))
        .toList();
  }

  /** Draws differ in length, so they are compared at equal shares of it. */
  private static Map<String, Object> saving(Outcome outcome, Outcome stock) {
    List<Integer> rows = outcome.draws().get(0).rows;
    List<DoubleSummaryStatistics> points = new ArrayList<>();
    for (int row : rows) {
      double share = (double) row / rows.get(rows.size() - 1);
      points.add(
          IntStream.range(0, outcome.draws().size())
              .mapToDouble(
                  i -> stock.draws().get(i).costAt(share) - outcome.draws().get(i).costAt(share))
              .summaryStatistics());
    }
    return Map.of(
        "algorithm", outcome.name(),
        "mean", points.stream().map(point -> Math.round(point.getAverage())).toList(),
        "low", points.stream().map(point -> Math.round(point.getMin())).toList(),
        "high", points.stream().map(point -> Math.round(point.getMax())).toList());
  }

  private static Map<String, Object> firstDraw(Outcome outcome) {
    Result first = outcome.draws().get(0);
    return Map.of(
        "algorithm", outcome.name(),
        "poolSizes", first.poolSizes,
        "valueBins", first.valueBins,
        "inputCounts", first.inputCounts);
  }
}
