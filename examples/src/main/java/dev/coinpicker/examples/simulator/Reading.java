package dev.coinpicker.examples.simulator;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;

/** Says in words how a run went, and which algorithm won on what. */
final class Reading {
  private Reading() {}

  static String conditions(int lookAhead, int batch) {
    String foresight =
        lookAhead == 0
            ? "No algorithm was shown upcoming payments."
            : "Algorithms were shown the next "
                + lookAhead
                + " payment(s). A planned follow-up was sent at once, at the same fee rate.";
    return batch == 1 ? foresight : "Payments were sent in batches of " + batch + ". " + foresight;
  }

  static String costRange(Outcome outcome) {
    LongSummaryStatistics costs = outcome.totalCosts();
    return String.format(Locale.ROOT, "%,d to %,d", costs.getMin(), costs.getMax());
  }

  static String savingRange(Outcome outcome, Outcome baseline) {
    DoubleSummaryStatistics savings = outcome.savingsOver(baseline);
    return percent(savings.getMin()) + " to " + percent(savings.getMax());
  }

  /** Rounds first, so that a tiny loss does not show as -0.0%. */
  static String percent(double value) {
    return BigDecimal.valueOf(value).setScale(1, RoundingMode.HALF_UP) + "%";
  }

  static List<String> of(Comparison comparison) {
    List<Outcome> results = comparison.ranked();
    boolean feeFree = comparison.scenario().feeFree();
    Map<Metric, String> titles = new LinkedHashMap<>();
    titles.put(Metric.TOTAL_COST, "Lowest total cost");
    titles.put(
        Metric.ADDRESSES_LINKED,
        feeFree ? "Fewest inputs and addresses linked" : "Fewest addresses linked");
    titles.put(Metric.CHANGE_SPOTTED_PERCENT, "Change spotted least often");
    titles.put(Metric.MEAN_POOL, "Smallest pool");
    titles.put(Metric.RATE_RATIO, "Closest to the requested rate");
    titles.put(Metric.VALUE_SPREAD, "Widest spread of values");
    List<String> lines = new ArrayList<>();
    titles.forEach(
        (metric, title) -> {
          List<Outcome> winners = metric.winners(results);
          if (!winners.isEmpty()) {
            lines.add(title + ": " + names(winners) + " (" + metric.text(winners.get(0)) + ").");
          }
        });
    results.stream()
        .filter(result -> result.name().equals("auto") && results.size() > 1)
        .forEach(
            auto -> {
              List<Outcome> rivals =
                  results.stream()
                      .filter(
                          other ->
                              !other.equals(auto)
                                  && titles.keySet().stream()
                                      .allMatch(
                                          metric -> metric.bestFirst().compare(other, auto) <= 0))
                      .toList();
              lines.add(
                  "At least as good as auto on all five objectives: "
                      + (rivals.isEmpty() ? "none" : names(rivals))
                      + ".");
            });
    if (!Metric.REFUSED.winners(comparison.outcomes()).isEmpty()) {
      lines.add(
          "The algorithms refused different numbers of payments, so their totals are not strictly comparable.");
    }
    return lines;
  }

  private static String names(List<Outcome> results) {
    String first = results.stream().limit(3).map(Outcome::name).collect(Collectors.joining(", "));
    return results.size() > 3 ? first + " and " + (results.size() - 3) + " more" : first;
  }
}
