package dev.coinpicker.examples.simulator;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Says in words which algorithm won on what. */
final class Reading {
  private Reading() {}

  static String foresight(int lookAhead) {
    return lookAhead == 0
        ? "No algorithm was shown upcoming payments."
        : "Algorithms were shown the next "
            + lookAhead
            + " payment(s). A planned follow-up was sent at once, at the same fee rate.";
  }

  static List<String> of(List<Result> results) {
    boolean feeFree = results.get(0).workload.feeFree();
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
          List<Result> winners = metric.winners(results);
          if (!winners.isEmpty()) {
            lines.add(title + ": " + names(winners) + " (" + metric.text(winners.get(0)) + ").");
          }
        });
    results.stream()
        .filter(result -> result.algorithm.equals("auto") && results.size() > 1)
        .forEach(
            auto -> {
              List<Result> rivals =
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
    if (!Metric.REFUSED.winners(results).isEmpty()) {
      lines.add(
          "The algorithms refused different numbers of payments, so their totals are not strictly comparable.");
    }
    return lines;
  }

  private static String names(List<Result> results) {
    String first =
        results.stream().limit(3).map(result -> result.algorithm).collect(Collectors.joining(", "));
    return results.size() > 3 ? first + " and " + (results.size() - 3) + " more" : first;
  }
}
