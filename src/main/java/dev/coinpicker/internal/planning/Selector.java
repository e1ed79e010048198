package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Ordering;
import com.google.common.collect.Sets;
import dev.coinpicker.algorithm.Algorithms;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Coin;

/** Runs the algorithm on an offer, and searches for the least fee where its pick will not do. */
final class Selector {
  private static final Algorithm SMALLEST =
      Algorithms.optimization(BigDecimal.ZERO, Coin.ZERO, Setting.SEARCH_BUDGET.defaultValue);

  static final Selection NOTHING = Selection.of(ImmutableList.of());

  private final Configuration config;
  private final Target target;
  private final Pricing pricing;
  private final Checker checker;
  private final Offers offers;
  private final String brokeLimit;

  Selector(Checker checker) {
    this.checker = checker;
    config = checker.config;
    offers = checker.offers;
    pricing = offers.pricing;
    target = pricing.target;
    brokeLimit = "the pick of " + config.name + " broke a limit";
  }

  /** Returns coins of an offer that pay, and that the limits {@linkplain Limits#admit admit}. */
  Optional<Selection> pickFrom(List<Candidate> offer, Stage stage) {
    if (checker.draft(NOTHING).isPresent()) {
      return Optional.of(target.amends() ? NOTHING : NOTHING.note("the required inputs suffice"));
    }
    List<Candidate> net = pricing.net(offer, offers.required);
    Problem problem = problem(net, pricing.target(offers.required, net), Integer.MAX_VALUE);
    boolean indebted = !net.equals(offer);
    SortedCoins sorted = indebted ? pricing.sorted(offer) : new SortedCoins(problem);
    String reason = config.name + " could not reach the exact fee";
    if (stage.lastResort != null || !canReachTarget(problem)) {
      String note = stage.lastResort != null ? stage.lastResort : reason;
      return leastFee(sorted, problem).map(set -> set.note(note));
    }
    Selection pick = pick(problem);
    Optional<Draft> draft = checker.draft(pick);
    if (draft.isPresent()) {
      return Optional.of(cheaperThan(draft.get(), pick, sorted, indebted).orElse(pick));
    }
    String note = lack(pick) > 0 ? reason : brokeLimit;
    return leastFee(sorted, problem).map(set -> set.note(note).finished(pick.isFinished()));
  }

  /** Returns the cheapest set, or else the cheapest that adds no debt, if it keeps the rate cap. */
  Optional<Selection> underCap(List<Candidate> offer, Stage stage) {
    Ancestry start = pricing.ancestry.with(offers.required);
    List<Candidate> free = Utxos.filter(offer, c -> start.with(c.coins()).debtBeyond(start) <= 0);
    for (List<Candidate> coins : ImmutableSet.of(offer, free)) {
      Optional<Selection> set = search(pricing.sorted(coins), Long.MAX_VALUE);
      if (set.flatMap(checker::draft).filter(checker.limits::keepsRate).isPresent()) {
        return set.map(s -> s.note(stage.lastResort != null ? stage.lastResort : brokeLimit));
      }
    }
    return Optional.empty();
  }

  /**
   * Asks again, for a little more if a pick falls short of the bytes that belong to no one coin,
   * and for fewer inputs if it consolidates below {@code target-coins}.
   */
  private Selection pick(Problem problem) {
    Selection pick = run(problem);
    long lack = lack(pick);
    int spare = offers.coinsToSpare(Utxos.join(offers.required, pick.candidates()));
    int tooMany = Math.max(0, Math.min(pick.consolidated(), -spare));
    if (lack <= 0 && tooMany == 0) {
      return pick;
    }
    long wanted = lack > 0 ? pick.effectiveValue() + lack : problem.target();
    int inputs = tooMany > 0 ? pick.inputs() - tooMany : Integer.MAX_VALUE;
    Problem again = problem(problem.candidates(), wanted, inputs);
    return canReachTarget(again) ? run(again) : pick;
  }

  private long lack(Selection pick) {
    return pricing.target(Utxos.join(offers.required, pick.candidates()));
  }

  /** Where an offer is too large to search to the end, its smallest or richest part may pay. */
  private Optional<Selection> leastFee(SortedCoins offer, Problem problem) {
    Optional<Selection> found = search(offer, Long.MAX_VALUE);
    if (!found.isPresent() && canReachTarget(problem)) {
      found =
          Optional.of(SMALLEST.select(problem).by("optimization"))
              .filter(set -> checker.draft(set).isPresent());
    }
    return found.isPresent() || offer.sum(0, offer.size()) < pricing.leastTarget(offers.required, 0)
        ? found
        : search(pricing.sorted(offers.richest(offer.largest(offer.size()))), Long.MAX_VALUE);
  }

  private Optional<Selection> search(SortedCoins offer, long feeToBeat) {
    return new FeeSearch(offers, offer, checker.limits).below(feeToBeat);
  }

  /**
   * Holds a pick to the bound on one fee, since an algorithm does not see the debts that coins
   * share. Where it sees no fee at all, as when the recipients pay, nothing is allowed on top.
   */
  private Optional<Selection> cheaperThan(
      Draft draft, Selection pick, SortedCoins offer, boolean indebted) {
    boolean blind = target.hasFixedSum() && (config.searches || draft.parentFee.isPositive());
    boolean bounded =
        config.searches
            && !target.amends()
            && (config.name.equals("auto") || indebted)
            && config.settings.get(Setting.AUTO_MIN_CHANGE).isZero()
            && (pick.consolidated() == 0
                || !config.settings.get(Setting.MAX_CONSOLIDATION).isPresent());
    if (!blind && !bounded) {
      return Optional.empty();
    }
    long limit =
        blind ? pricing.bareFee(draft.inputs) : draft.fee.value - checker.limits.allowance();
    return search(offer, limit)
        .filter(set -> !checker.draft(set).get().fee.isGreaterThan(draft.fee))
        .map(set -> set.note("the pick of " + config.name + " was larger or dearer than need be"));
  }

  private static boolean canReachTarget(Problem problem) {
    long missing = problem.target();
    for (int i = 0; missing > 0 && i < problem.candidates().size(); i++) {
      missing -= problem.effectiveValueAt(i);
    }
    return missing <= 0;
  }

  /** Checks the algorithm's answer, and keeps it from taking inputs at somebody else's cost. */
  private Selection run(Problem problem) {
    Selection pick = config.algorithm.select(problem);
    Set<Candidate> distinct = Sets.newIdentityHashSet();
    List<Candidate> later =
        pick.next().map(next -> next.inputs().candidates()).orElse(ImmutableList.of());
    for (Candidate candidate : Iterables.concat(pick.candidates(), later)) {
      checkState(
          distinct.add(candidate) && problem.offers(candidate),
          "%s picked a coin twice, or one that it was not offered",
          config.name);
    }
    checkState(pick.effectiveValue() >= problem.target(), "%s picked too little", config.name);
    boolean minimal = !target.tidies() && (!target.estimated || config.searches);
    return minimal && !pick.next().isPresent() ? withoutSpare(pick, problem) : pick;
  }

  /** Drops the candidates that the payment can do without, the smallest first. */
  private static Selection withoutSpare(Selection pick, Problem problem) {
    long spare = pick.effectiveValue() - problem.target();
    List<Candidate> needed = new ArrayList<>(pick.candidates());
    needed.sort(Comparator.comparingLong(Candidate::effectiveValue));
    while (needed.get(0).effectiveValue() <= spare) {
      spare -= needed.remove(0).effectiveValue();
    }
    if (needed.size() == pick.candidates().size()) {
      return pick;
    }
    Selection fewer =
        Selection.of(needed).note("inputs that the payment does not need were dropped");
    return pick.algorithm().map(fewer::by).orElse(fewer).finished(pick.isFinished());
  }

  private Problem problem(List<Candidate> candidates, long wanted, int maxInputs) {
    Spend spend = pricing.spend;
    List<Utxo> required = offers.required;
    int inputs = Math.min(maxInputs, checker.limits.inputRoom(required));
    FeeRate later = config.longTermRate();
    // Where nothing may be consolidated, no input must look like a bargain.
    boolean tidies = target.tidies();
    return Problem.builder(
            tidies ? spend : spend.withChange(spend.leastChange(), null), candidates, wanted)
        .required(required)
        .recipientsPay(target.hasFixedSum())
        .limits(inputs, checker.limits.sizeRoom(required, candidates))
        .longTermRate(tidies ? later : Ordering.natural().min(later, spend.feeRate()))
        .seed(checker.seeds.derive(spend, candidates))
        .build();
  }
}
