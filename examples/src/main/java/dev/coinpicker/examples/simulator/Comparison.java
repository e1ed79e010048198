package dev.coinpicker.examples.simulator;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The ranking on one workload. The report's answer, tables and charts all read it from here.
 *
 * @param outcomes cheapest first, or as given where there are no fees
 */
record Comparison(List<Outcome> outcomes) {
  /** At the same cost, what asks the least of the user comes first. */
  private static final Comparator<Outcome> RANK =
      Comparator.comparingLong(Outcome::totalCost)
          .thenComparingDouble(Outcome::refused)
          .thenComparing(outcome -> !outcome.trial().entrant().isStock())
          .thenComparing(outcome -> !outcome.name().equals("auto"));

  Comparison {
    boolean feeFree = outcomes.get(0).trial().scenario().feeFree();
    outcomes = feeFree ? outcomes : outcomes.stream().sorted(RANK).toList();
  }

  Scenario scenario() {
    return outcomes.get(0).trial().scenario();
  }

  /** Returns those that can win. Refusing a payment saves its fee, which is no merit. */
  List<Outcome> ranked() {
    return outcomes.stream().filter(outcome -> !refusesMore(outcome)).toList();
  }

  List<Outcome> unranked() {
    return outcomes.stream().filter(this::refusesMore).toList();
  }

  List<Outcome> inOrder() {
    return Stream.concat(ranked().stream(), unranked().stream()).toList();
  }

  private boolean refusesMore(Outcome outcome) {
    return named(Entrant.STOCK.name())
        .filter(stock -> outcome.refused() > stock.refused())
        .isPresent();
  }

  Outcome best() {
    return ranked().get(0);
  }

  /** A report plays stock bitcoinj on every workload with fees. */
  Outcome stock() {
    return named(Entrant.STOCK.name()).orElseThrow();
  }

  private Optional<Outcome> named(String name) {
    return outcomes.stream().filter(outcome -> outcome.name().equals(name)).findFirst();
  }
}
