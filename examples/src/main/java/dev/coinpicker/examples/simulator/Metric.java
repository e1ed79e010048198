package dev.coinpicker.examples.simulator;

import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The figures of a result: the columns of every output format. */
enum Metric {
  FEES("Fees", "%,.0f", "O1. Satoshis paid to miners.", r -> r.fees),
  TOTAL_COST(
      "Total cost",
      "%,.0f",
      "O1. Fees plus 680 sat for each coin left, so that hoarding cannot win.",
      Result::totalCost),
  ADDRESSES_LINKED(
      "Linked",
      "%.2f",
      "O2, and O1 where there are no fees. Addresses spent together per transaction; each coin has its own.",
      r -> r.perTransaction((double) r.inputs)),
  CHANGELESS_PERCENT(
      "Changeless",
      "%.1f%%",
      "O2. Transactions without change.",
      r -> r.perTransaction(100.0 * r.changeless)),
  CHANGE_SPOTTED_PERCENT(
      "Spotted",
      "%.1f%%",
      "O2. Transactions whose change shows more of two signs than the payment does: no multiple of 1,000, and smaller than every input.",
      r -> r.perTransaction(100.0 * r.changeSpotted)),
  MEAN_POOL(
      "Mean pool",
      "%,.0f",
      "O3. Coins in the wallet, averaged over the run.",
      r -> mean(r.poolSizes)),
  FINAL_POOL(
      "Final pool", "%,.0f", "O3. Coins left at the end.", r -> Iterables.getLast(r.poolSizes)),
  DUST(
      "Dust",
      "%,.0f",
      "O3. Coins left that are below 10,000 sat, or 100 tokens where there are no fees.",
      r -> r.dust),
  RATE_RATIO(
      "Rate ratio",
      "%.3f",
      "O4. The fee rate paid over the rate requested, at the largest signed size. Above 1 is overpayment.",
      r -> r.feesDueMillisatoshis == 0 ? 1 : 1000.0 * r.fees / r.feesDueMillisatoshis),
  VALUE_SPREAD(
      "Spread",
      "%.1f",
      "O5. The effective number of quarter-doubling value bins that the coins fill, averaged over the run.",
      r -> mean(r.spreads)),
  REFUSED("Refused", "%,.0f", "Payments that the wallet could not make.", r -> r.refused),
  SELECTION_MICROS(
      "Time (us)",
      "%,.0f",
      "Mean microseconds to select for one transaction, after a warm-up.",
      r -> r.selectionNanos / 1000.0 / Math.max(1, r.transactions + r.refused)),
  SURCHARGE(
      "Surcharge",
      "%.2f",
      "The most that one transaction paid above the least possible fee. The unit is half a percent of its payments, or the cost of change if that is more.",
      r -> r.surcharge);

  final String heading;
  final String meaning;
  private final String format;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final ToDoubleFunction<Result> figure;

  Metric(String heading, String format, String meaning, ToDoubleFunction<Result> figure) {
    this.heading = heading;
    this.format = format;
    this.meaning = meaning;
    this.figure = figure;
  }

  private static double mean(List<? extends Number> samples) {
    return samples.stream().mapToDouble(Number::doubleValue).average().orElse(0);
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  BigDecimal value(Outcome outcome) {
    return new BigDecimal(text(outcome).replaceAll("[,%]", ""));
  }

  /** Returns the mean of the seeds, where a mean would not hide the worst case or a refusal. */
  String text(Outcome outcome) {
    double combined =
        switch (this) {
          case SURCHARGE -> outcome.draws().stream().mapToDouble(figure).max().orElseThrow();
          case REFUSED -> Math.ceil(outcome.mean(figure));
          default -> outcome.mean(figure);
        };
    return String.format(Locale.ROOT, format, combined);
  }

  /** Orders outcomes best first, by the figure as it is shown. */
  Comparator<Outcome> bestFirst() {
    Comparator<Outcome> rising = Comparator.comparing(this::value);
    return this == CHANGELESS_PERCENT || this == VALUE_SPREAD ? rising.reversed() : rising;
  }

  /** Returns the outcomes that share the best figure, or none if all do. */
  List<Outcome> winners(List<Outcome> outcomes) {
    Outcome best = Collections.min(outcomes, bestFirst());
    List<Outcome> winners =
        outcomes.stream().filter(outcome -> bestFirst().compare(outcome, best) == 0).toList();
    return winners.size() == outcomes.size() ? List.of() : winners;
  }
}
