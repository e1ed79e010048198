package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Ordering;
import com.google.common.collect.Sets;
import dev.coinpicker.algorithm.Algorithms;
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

/** Runs the algorithm on an offer, holds it to the rules that bind all of them, and falls back. */
final class Picker {
  private static final Algorithm SMALLEST =
      Algorithms.optimization(BigDecimal.ZERO, Coin.ZERO, Setting.SEARCH_BUDGET.defaultValue);

  /** Past this many inputs, pending coins too are priced in batches. */
  private static final int MAX_EXACT = 100;

  private static final Selection NOTHING = Selection.of(ImmutableList.of());

  private final Configuration config;
  private final Target target;
  private final Pricing pricing;
  private final Limits limits;
  private final Checker checker;
  private final List<Utxo> required;
  private final byte[] secret;

  Picker(
      Configuration config,
      Target target,
      Pricing pricing,
      Limits limits,
      Checker checker,
      List<Utxo> required,
      byte[] secret) {
    this.config = config;
    this.target = target;
    this.pricing = pricing;
    this.limits = limits;
    this.checker = checker;
    this.required = required;
    this.secret = secret;
  }

  Attempt payFrom(Offer offer) {
    long missing = pricing.target(required);
    Attempt bare =
        missing > 0
            ? Attempt.TOO_LITTLE
            : check(target.amends() ? NOTHING : NOTHING.note("the required inputs suffice"), offer);
    return bare.orElse(() -> select(problem(offer, Math.max(1, missing + offer.debt)), offer));
  }

  private Attempt select(Problem problem, Offer offer) {
    String inexact = config.name + " could not reach the exact fee";
    if (!canReachTarget(problem)) {
      return fallBack(problem, offer, inexact, true);
    }
    Selection pick = restrained(validated(config.algorithm.select(problem), problem), problem);
    Attempt attempt = check(pick, offer);
    String reason =
        attempt.overLimit == null ? inexact : "the pick of " + config.name + " broke a limit";
    return attempt.orElse(() -> fallBack(problem, offer, reason, pick.isFinished()));
  }

  private static boolean canReachTarget(Problem problem) {
    long missing = problem.target();
    for (int i = 0; missing > 0 && i < problem.candidates().size(); i++) {
      missing -= problem.effectiveValueAt(i);
    }
    return missing <= 0;
  }

  private Selection validated(Selection pick, Problem problem) {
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
    return pick;
  }

  /** Keeps an algorithm from taking extra inputs at somebody else's cost. */
  private Selection restrained(Selection pick, Problem problem) {
    if (problem.recipientsPay() && config.searches) {
      Selection smallest = SMALLEST.select(problem);
      if (vsize(smallest, problem) < vsize(pick, problem)) {
        return smallest
            .by("optimization")
            .note(
                "the recipients pay, and the pick of "
                    + config.name
                    + " would have cost them more");
      }
    }
    boolean mayLeave = !problem.spend().changeType().isPresent();
    return (target.minimal || (mayLeave && config.searches)) && !pick.next().isPresent()
        ? withoutSpare(pick, problem)
        : pick;
  }

  private static int vsize(Selection pick, Problem problem) {
    return pick.vsize() + (problem.makesChange(pick) ? problem.spend().changeVsize() : 0);
  }

  /** Drops the candidates that the payment can do without, the smallest first. */
  private static Selection withoutSpare(Selection pick, Problem problem) {
    long spare = pick.effectiveValue() - problem.target();
    List<Candidate> needed = new ArrayList<>();
    for (Candidate candidate :
        ImmutableList.sortedCopyOf(
            Comparator.comparingLong(Candidate::effectiveValue), pick.candidates())) {
      if (candidate.effectiveValue() <= spare) {
        spare -= candidate.effectiveValue();
      } else {
        needed.add(candidate);
      }
    }
    if (needed.size() == pick.candidates().size()) {
      return pick;
    }
    Selection fewer =
        Selection.of(needed)
            .finished(pick.isFinished())
            .note("inputs that the payment does not need were dropped");
    return pick.algorithm().map(fewer::by).orElse(fewer);
  }

  /**
   * The largest coins make the fewest inputs; with mixed script types, others may be smaller in
   * size.
   */
  private Attempt fallBack(Problem problem, Offer offer, String reason, boolean finished) {
    Optional<Selection> fewest = largestFirst(problem.candidates());
    Attempt attempt =
        fewest
            .map(pick -> check(pick.note(reason).finished(finished), offer))
            .orElse(Attempt.TOO_LITTLE);
    return !fewest.isPresent() || !canReachTarget(problem)
        ? attempt
        : attempt.orElse(
            () ->
                check(
                    SMALLEST.select(problem).by("optimization").note(reason).finished(finished),
                    offer));
  }

  /** Takes candidates in the order given, without the algorithm. */
  Attempt inOrder(List<Candidate> candidates, Offer offer, String reason) {
    return largestFirst(candidates)
        .map(pick -> check(pick.note(reason), offer))
        .orElse(Attempt.TOO_LITTLE);
  }

  /** Uses exact prices, which effective values only approximate where coins share costs. */
  private Optional<Selection> largestFirst(List<Candidate> candidates) {
    int count = 0;
    long missing = pricing.target(required);
    while (count < candidates.size() && (missing > 0 || count == 0)) {
      // Adding many at a time keeps this linear; a shared pending parent is the one overestimate.
      do {
        missing -= candidates.get(count++).effectiveValue();
      } while (missing > 0
          && count < candidates.size()
          && (candidates.get(count - 1).depth() > 0 || count > MAX_EXACT));
      missing = pricing.target(Utxos.join(required, candidates.subList(0, count)));
    }
    return missing > 0 || count == 0
        ? Optional.empty()
        : Optional.of(Selection.of(candidates.subList(0, count)).by("highest-value-first"));
  }

  /** Returns an offer's candidates in their one order. */
  List<Candidate> sorted(Offer offer) {
    return problem(offer, 1).candidates();
  }

  Attempt check(Selection pick, Offer offer) {
    return checker.check(Utxos.join(required, pick.candidates()), pick, offer.leftOut);
  }

  private Problem problem(Offer offer, long wanted) {
    Spend spend = pricing.spend;
    FeeRate later = config.longTermRate();
    // Where nothing may be consolidated, no input must look like a bargain.
    boolean tidies = spend.changeType().isPresent() && !target.minimal;
    return Problem.builder(
            tidies ? spend : spend.withChange(spend.leastChange(), null), offer.candidates, wanted)
        .required(required)
        .recipientsPay(pricing.payer == Payer.RECIPIENTS)
        .limits(limits.inputRoom(required), limits.sizeRoom(required))
        .longTermRate(tidies ? later : Ordering.natural().min(later, spend.feeRate()))
        .seed(Seeds.derive(config.settings, secret, spend, offer.candidates))
        .build();
  }
}
