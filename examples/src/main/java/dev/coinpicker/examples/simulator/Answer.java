package dev.coinpicker.examples.simulator;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.coinpicker.CoinPicker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What to use on one workload, and what that saves over stock bitcoinj.
 *
 * @param properties the lines to paste; none if stock bitcoinj is the answer
 */
record Answer(String workload, String choice, List<String> reasons, List<String> properties) {
  /** A smaller lead over {@code auto} as configured is as likely luck as not. */
  private static final double CLEAR_LEAD = 0.01;

  private static final String PRIVATE = "auto with goal=privacy";

  /** Returns what has to be played, besides the entrants asked for, to give an answer. */
  static List<Entrant> trials(List<Entrant> asked, CoinPicker base) {
    List<Entrant> trials = new ArrayList<>();
    if (asked.stream().anyMatch(entrant -> entrant.name().equals("auto"))) {
      trials.add(Entrant.auto(base, "consolidation-share", "0.02"));
      trials.add(Entrant.auto(base, "long-term-rate", "10 sat/vB"));
      trials.add(Entrant.auto(base, "goal", "balanced"));
      trials.add(Entrant.auto(base, "goal", "privacy"));
    }
    if (!asked.contains(Entrant.STOCK)) {
      trials.add(Entrant.STOCK);
    }
    return trials;
  }

  static Answer of(Comparison comparison) {
    List<Result> all =
        ImmutableList.copyOf(Iterables.concat(comparison.results(), comparison.trials()));
    String workload = comparison.workload().name();
    Result stock = named(all, Entrant.STOCK.name()).orElseThrow();
    // Refusing a payment saves its fee, which is no merit.
    List<Result> able = all.stream().filter(result -> result.refused <= stock.refused).toList();
    Result cheapest = Collections.min(able, Comparator.comparingLong(Result::totalCost));
    Result best =
        named(able, "auto")
            .filter(auto -> cheapest.totalCost() >= (1 - CLEAR_LEAD) * auto.totalCost())
            .orElse(cheapest);
    if (best.totalCost() >= stock.totalCost() && best.refused == stock.refused) {
      return new Answer(
          workload,
          "Keep stock bitcoinj",
          List.of("Nothing that was played makes as many payments for clearly less."),
          List.of());
    }
    List<String> reasons = new ArrayList<>();
    reasons.add(
        String.format(
            Locale.ROOT,
            "It costs %s than stock bitcoinj: %,d against %,d sat for %,d payments, counting the coins left.",
            difference(best, stock),
            best.totalCost(),
            stock.totalCost(),
            best.payments));
    if (best.refused < stock.refused) {
      reasons.add("It also makes " + (stock.refused - best.refused) + " more of the payments.");
    }
    named(able, PRIVATE)
        .filter(discreet -> Metric.ADDRESSES_LINKED.bestFirst().compare(discreet, best) < 0)
        .ifPresent(discreet -> reasons.add(forPrivacy(discreet, best, stock)));
    return new Answer(workload, "Use " + best.algorithm, reasons, best.entrant.properties());
  }

  private static String forPrivacy(Result discreet, Result best, Result stock) {
    return String.format(
        Locale.ROOT,
        "If privacy comes first, %s links %s addresses per payment in place of %s, and costs %s than stock bitcoinj.",
        discreet.algorithm,
        Metric.ADDRESSES_LINKED.text(discreet),
        Metric.ADDRESSES_LINKED.text(best),
        difference(discreet, stock));
  }

  private static String difference(Result result, Result stock) {
    long saving = stock.totalCost() - result.totalCost();
    return String.format(
        Locale.ROOT,
        "%,d sat (%.1f%%) %s",
        Math.abs(saving),
        100.0 * Math.abs(saving) / Math.max(1, stock.totalCost()),
        saving < 0 ? "more" : "less");
  }

  private static Optional<Result> named(List<Result> results, String name) {
    return results.stream().filter(result -> result.algorithm.equals(name)).findFirst();
  }
}
