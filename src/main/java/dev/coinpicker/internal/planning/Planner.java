package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.LeftOut;
import dev.coinpicker.algorithm.Algorithms;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.bitcoinj.base.Coin;

/**
 * Plans one transaction. Whatever an algorithm returns is priced and checked here, so the
 * guarantees hold for all of them, a user's own included.
 */
public final class Planner {
  private static final Selection NOTHING = Selection.of(ImmutableList.of());

  private final Configuration config;
  private final Ancestry ancestry;
  private final Pricing pricing;
  private final Limits limits;
  private final Candidates coins;
  private final byte[] secret;

  public Planner(Configuration config, Pool pool, Spend spend, Payer payer, byte[] secret) {
    this.config = config;
    this.secret = secret;
    ancestry = pool.ancestry;
    pricing = new Pricing(spend, payer, ancestry);
    limits = new Limits(config.settings, pricing, ancestry);
    coins = new Candidates(pool, pricing, config.settings);
  }

  public CheckedPlan plan() {
    Attempt attempt =
        pricing.payer == Payer.SWEEP
            ? accept(Selection.of(sorted(coins.all())).by("sweep"))
            : payFromTiers();
    if (attempt.plan != null) {
      return attempt.plan;
    }
    List<Candidate> all = sorted(coins.all());
    return attempt.overLimit == null && pricing.payer == Payer.RECIPIENTS
        ? payWithUneconomic(all)
        : refuse(attempt, all, coins.leftOut);
  }

  private Attempt payFromTiers() {
    Attempt attempt = Attempt.TOO_LITTLE;
    for (List<List<Candidate>> tier : coins.inOrder()) {
      attempt =
          attempt.orElse(
              () -> tier.stream().map(this::payFrom).reduce(Attempt.TOO_LITTLE, Attempt::orBetter));
    }
    return attempt;
  }

  private CheckedPlan payWithUneconomic(List<Candidate> economic) {
    Map<Boolean, List<Exclusion>> byUse =
        coins.leftOut.stream()
            .collect(
                Collectors.partitioningBy(
                    out ->
                        out.reason == LeftOut.Reason.UNECONOMIC && out.coin.value().isPositive()));
    List<Exclusion> leftOut = requireNonNull(byUse.get(false));
    List<Candidate> all =
        Utxos.concat(
            economic,
            sorted(
                Lists.transform(requireNonNull(byUse.get(true)), out -> coins.single(out.coin))));
    Attempt attempt =
        largestFirst(all)
            .map(
                pick ->
                    accept(
                        Utxos.join(coins.required, pick.candidates()),
                        pick.note("the amount needs uneconomic coins"),
                        leftOut))
            .orElse(Attempt.TOO_LITTLE);
    return attempt.plan != null ? attempt.plan : refuse(attempt, all, leftOut);
  }

  private CheckedPlan refuse(Attempt attempt, List<Candidate> all, List<Exclusion> leftOut) {
    if (attempt.overLimit != null) {
      throw limits.refusal(attempt.overLimit, coins.required, all);
    }
    List<Utxo> inputs = Utxos.join(coins.required, all);
    // The 253rd input costs two more bytes, which the smallest coins together may not be worth.
    List<Utxo> shortCount =
        inputs.subList(0, Math.min(inputs.size(), Math.max(252, coins.required.size())));
    throw new Refusal.Shortage(
        Math.min(pricing.missing(inputs), pricing.missing(shortCount)), leftOut);
  }

  private Attempt payFrom(List<Candidate> singles) {
    long target = pricing.target(coins.required);
    Attempt bare =
        target <= 0 ? accept(NOTHING.note("the required inputs suffice")) : Attempt.TOO_LITTLE;
    return bare.orElse(() -> select(problem(coins.offered(singles), Math.max(1, target)), bare));
  }

  private Attempt select(Problem problem, Attempt bare) {
    String inexact = config.name + " could not reach the exact fee";
    if (!canReachTarget(problem)) {
      return fallBack(problem, inexact, true);
    }
    Selection pick = config.algorithm.select(problem);
    checkDrawnFrom(
        Utxos.concat(
            pick.candidates(),
            pick.next().map(next -> next.inputs().candidates()).orElse(ImmutableList.of())),
        problem);
    checkState(pick.effectiveValue() >= problem.target(), "%s picked too little", config.name);
    Attempt attempt = bare.orBetter(accept(pick));
    String reason =
        attempt.overLimit == null ? inexact : "the pick of " + config.name + " broke a limit";
    return attempt.orElse(() -> fallBack(problem, reason, pick.isFinished()));
  }

  private static boolean canReachTarget(Problem problem) {
    long missing = problem.target();
    for (int i = 0; missing > 0 && i < problem.candidates().size(); i++) {
      missing -= problem.effectiveValueAt(i);
    }
    return missing <= 0;
  }

  /**
   * The largest coins make the fewest inputs; with mixed script types, others may be smaller in
   * size.
   */
  private Attempt fallBack(Problem problem, String reason, boolean finished) {
    Algorithm smallest =
        Algorithms.optimization(BigDecimal.ZERO, Coin.ZERO, Setting.SEARCH_BUDGET.defaultValue);
    return largestFirst(problem.candidates())
        .map(
            fewest ->
                accept(fewest.note(reason).finished(finished))
                    .orElse(
                        () ->
                            accept(
                                smallest
                                    .select(problem)
                                    .by("optimization")
                                    .note(reason)
                                    .finished(finished))))
        .orElse(Attempt.TOO_LITTLE);
  }

  /** Uses exact prices, which effective values only approximate where coins share costs. */
  private Optional<Selection> largestFirst(List<Candidate> candidates) {
    int count = 0;
    long missing = pricing.target(coins.required);
    while (count < candidates.size() && (missing > 0 || count == 0)) {
      // Adding many at a time keeps this linear; a shared pending parent is the one overestimate.
      do {
        missing -= candidates.get(count++).effectiveValue();
      } while (missing > 0 && count < candidates.size() && candidates.get(count - 1).depth() > 0);
      missing = pricing.target(Utxos.join(coins.required, candidates.subList(0, count)));
    }
    return missing > 0 || count == 0
        ? Optional.empty()
        : Optional.of(Selection.of(candidates.subList(0, count)).by("highest-value-first"));
  }

  private List<Candidate> sorted(List<Candidate> singles) {
    return problem(coins.offered(singles), 1).candidates();
  }

  private Problem problem(List<Candidate> candidates, long target) {
    return Problem.builder(pricing.spend, candidates, target)
        .required(coins.required)
        .recipientsPay(pricing.payer == Payer.RECIPIENTS)
        .limits(limits.inputRoom(coins.required), limits.sizeRoom(coins.required))
        .longTermRate(config.longTermRate())
        .seed(Seeds.derive(config.settings, secret, pricing.spend, candidates))
        .build();
  }

  private void checkDrawnFrom(List<Candidate> picked, Problem problem) {
    Set<Candidate> distinct = Sets.newIdentityHashSet();
    for (Candidate candidate : picked) {
      checkState(
          distinct.add(candidate) && problem.offers(candidate),
          "%s picked a coin twice, or one that it was not offered",
          config.name);
    }
  }

  private Attempt accept(Selection pick) {
    return accept(Utxos.join(coins.required, pick.candidates()), pick, coins.leftOut);
  }

  /** Returns the plan that spends exactly these inputs, if they pay within the limits. */
  public Optional<CheckedPlan> exactly(List<Utxo> inputs, Selection remarks) {
    boolean possible =
        coins.required.isEmpty()
            && inputs.stream().allMatch(coin -> pricing.effectiveValue(coin) > 0);
    return Optional.ofNullable(possible ? accept(inputs, remarks, coins.leftOut).plan : null);
  }

  private Attempt accept(List<Utxo> inputs, Selection pick, List<Exclusion> leftOut) {
    Draft draft = pricing.settle(inputs, pick.isChangeless()).orElse(null);
    if (draft == null) {
      return Attempt.TOO_LITTLE;
    }
    if (!limits.allow(draft)) {
      return Attempt.overLimit(draft);
    }
    Draft followUp = pick.next().flatMap(next -> followUp(draft, next)).orElse(null);
    Selection remarks =
        pick.next().isPresent() && followUp == null
            ? pick.note("the follow-up was dropped because it breaks a limit")
            : pick;
    return Attempt.of(
        new CheckedPlan(
            draft,
            remarks.by(config.name),
            pricing.waste(draft, config.longTermRate()),
            leftOut,
            followUp));
  }

  private Optional<Draft> followUp(Draft first, Selection.Next next) {
    Spend spend = pricing.spend;
    List<Utxo> inputs = Utxos.join(ImmutableList.of(), next.inputs().candidates());
    if (next.spendsChange()) {
      if (first.change.isZero() || !spend.changeType().isPresent()) {
        return Optional.empty();
      }
      inputs.add(new FutureChange(first.change, spend.changeType().get()));
    }
    Pricing second =
        new Pricing(
            spend.followedBy(Lists.transform(next.payments(), spend.upcoming()::get)),
            Payer.SENDER,
            ancestry);
    return second
        .settle(inputs, next.inputs().isChangeless())
        .filter(new Limits(config.settings, second, ancestry)::allow);
  }
}
