package dev.coinpicker.examples.simulator;

import com.google.errorprone.annotations.FormatMethod;
import dev.coinpicker.CoinPicker;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What to use on one workload, and what that saves over stock bitcoinj.
 *
 * @param properties the lines to paste; none if stock bitcoinj is the answer
 */
record Answer(String choice, List<String> reasons, List<String> properties) {
  /** A smaller lead over {@code auto} as configured, in percent, is as likely luck as not. */
  private static final double CLEAR_LEAD = 1;

  private static final String PRIVATE = "auto with goal=privacy";

  /** Returns what has to be played, besides the entrants asked for, to give an answer. */
  static List<Entrant> extraEntrants(List<Entrant> asked, CoinPicker base) {
    List<Entrant> extra = new ArrayList<>();
    if (asked.stream().anyMatch(entrant -> entrant.name().equals("auto"))) {
      extra.add(Entrant.auto(base, "consolidation-share", "0.02"));
      extra.add(Entrant.auto(base, "long-term-rate", "10 sat/vB"));
      extra.add(Entrant.auto(base, "goal", "balanced"));
      extra.add(Entrant.auto(base, "goal", "privacy"));
    }
    if (!asked.contains(Entrant.STOCK)) {
      extra.add(Entrant.STOCK);
    }
    return extra;
  }

  static Answer of(Comparison comparison) {
    Outcome best = comparison.best();
    Outcome stock = comparison.stock();
    if (best.equals(stock)) {
      return new Answer("Keep stock bitcoinj", forStock(comparison), List.of());
    }
    List<String> reasons = new ArrayList<>();
    reasons.add(
        format(
            "It costs %s than stock bitcoinj: %,d against %,d sat for %,d payments, counting the coins left.",
            difference(best, stock), best.totalCost(), stock.totalCost(), best.payments()));
    if (best.draws().size() > 1) {
      reasons.add(
          format(
              "That is the mean of %d seeds, on which it saved from %s.",
              best.draws().size(), Reading.savingRange(best, stock)));
    }
    if (best.refused() < stock.refused()) {
      reasons.add("It also makes payments that stock bitcoinj refuses.");
    }
    for (Outcome other : comparison.ranked()) {
      if (other.name().equals("auto") && !other.equals(best)) {
        reasons.add(leadOverAuto(best, other));
      } else if (other.name().equals(PRIVATE)
          && Metric.ADDRESSES_LINKED.bestFirst().compare(other, best) < 0) {
        reasons.add(forPrivacy(other, best, stock));
      }
    }
    return new Answer("Use " + best.name(), reasons, best.trial().entrant().properties());
  }

  private static String leadOverAuto(Outcome best, Outcome auto) {
    String lead = "It costs " + difference(best, auto) + " than auto as configured";
    if (best.savingsOver(auto).getMin() < 0) {
      return lead + ", but not on every seed, so that may be luck.";
    }
    return lead + (best.savingOver(auto) < CLEAR_LEAD ? ", so either will do." : ".");
  }

  private static List<String> forStock(Comparison comparison) {
    Outcome stock = comparison.stock();
    List<String> reasons = new ArrayList<>();
    reasons.add("Nothing that was played makes as many payments for less.");
    comparison.ranked().stream()
        .filter(other -> other.refused() < stock.refused())
        .findFirst()
        .ifPresent(
            other ->
                reasons.add(
                    format(
                        "But it refuses payments that %s makes, for %s in all.",
                        other.name(), difference(other, stock))));
    return reasons;
  }

  private static String forPrivacy(Outcome discreet, Outcome best, Outcome stock) {
    return format(
        "If privacy comes first, %s links %s addresses per transaction in place of %s, and costs %s than stock bitcoinj.",
        discreet.name(),
        Metric.ADDRESSES_LINKED.text(discreet),
        Metric.ADDRESSES_LINKED.text(best),
        difference(discreet, stock));
  }

  /** Returns such words as "500 sat (1.2%) less". */
  static String difference(Outcome outcome, Outcome other) {
    long saving = other.totalCost() - outcome.totalCost();
    return format(
        "%,d sat (%.1f%%) %s",
        Math.abs(saving), Math.abs(outcome.savingOver(other)), saving < 0 ? "more" : "less");
  }

  @FormatMethod
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
