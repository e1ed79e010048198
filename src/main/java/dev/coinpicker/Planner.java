package dev.coinpicker;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.algorithm.Algorithms;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.jspecify.annotations.Nullable;

/**
 * Plans one transaction. Whatever an algorithm returns is priced and checked here, so the
 * guarantees hold for all of them, a user's own included.
 */
final class Planner {
  private static final Selection NOTHING = Selection.of(ImmutableList.of());

  private final Strategy strategy;
  private final Pool pool;
  private final Pricing pricing;
  private final Limits limits;
  private final Tiers tiers;
  private final byte[] secret;

  /** The cheapest draft that broke a limit: it explains the refusal if nothing better turns up. */
  private @Nullable Draft rejected;

  Planner(Strategy strategy, Pool pool, Spend spend, Payer payer, byte[] secret) {
    this.strategy = strategy;
    this.pool = pool;
    this.secret = secret;
    pricing = new Pricing(spend, payer, pool.ancestry);
    limits = new Limits(strategy.settings, pricing, pool.ancestry);
    tiers = new Tiers(pool, pricing, strategy.settings);
  }

  /** Returns the sum of the pool's optional coins, in satoshis. */
  long faceValue() {
    return tiers.faceValue();
  }

  Plan plan() throws InsufficientMoneyException {
    if (pricing.payer == Payer.SWEEP) {
      return sweep();
    }
    for (List<List<Candidate>> tier : tiers.inOrder()) {
      List<Plan> plans = new ArrayList<>();
      tier.forEach(singles -> payFrom(singles).ifPresent(plans::add));
      if (!plans.isEmpty()) {
        return Collections.min(plans, Comparator.comparing(Plan::waste));
      }
    }
    List<Candidate> all = sorted(tiers.all());
    if (rejected == null && pricing.payer == Payer.RECIPIENTS) {
      List<Candidate> uneconomic = new ArrayList<>();
      pool.leftOut.removeIf(
          out ->
              out.reason() == LeftOut.Reason.UNECONOMIC
                  && out.coin().value().isPositive()
                  && uneconomic.add(tiers.single(out.coin())));
      all = Lists.newArrayList(Iterables.concat(all, sorted(uneconomic)));
      Optional<Plan> plan =
          largestFirst(all).flatMap(pick -> accept(pick.note("the amount needs uneconomic coins")));
      if (plan.isPresent()) {
        return plan.get();
      }
    }
    throw refuse(all);
  }

  private Plan sweep() throws InsufficientMoneyException {
    List<Candidate> all = sorted(tiers.all());
    Optional<Plan> plan = accept(Selection.of(all).by("sweep"));
    if (!plan.isPresent()) {
      throw refuse(all);
    }
    return plan.get();
  }

  /** Throws if a limit stood in the way, and otherwise returns the error for too little money. */
  private InsufficientMoneyException refuse(List<Candidate> all) {
    if (rejected != null) {
      throw limits.refusal(rejected, pool.required, all);
    }
    List<Utxo> coins = Utxos.join(pool.required, all);
    // The 253rd input costs two more bytes, which the smallest coins together may not be worth.
    List<Utxo> shortCount =
        coins.subList(0, Math.min(coins.size(), Math.max(252, pool.required.size())));
    return pool.shortage(Math.min(pricing.missing(coins), pricing.missing(shortCount)));
  }

  private Optional<Plan> payFrom(List<Candidate> singles) {
    long target = pricing.target(pool.required);
    List<Candidate> candidates = tiers.candidates(singles);
    Problem problem = problem(candidates, Math.max(1, target));
    if (target <= 0) {
      Optional<Plan> plan = accept(NOTHING.note("the required inputs suffice"));
      if (plan.isPresent()) {
        return plan;
      }
    }
    String reason = strategy.name + " could not reach the exact fee";
    boolean finished = true;
    if (canReachTarget(problem)) {
      Selection pick = strategy.algorithm.select(problem);
      checkDrawnFrom(pick.candidates(), problem);
      pick.next()
          .ifPresent(
              next ->
                  checkDrawnFrom(
                      ImmutableList.copyOf(
                          Iterables.concat(pick.candidates(), next.inputs().candidates())),
                      problem));
      checkState(pick.effectiveValue() >= problem.target(), "%s picked too little", strategy.name);
      Optional<Plan> plan = accept(pick);
      if (plan.isPresent()) {
        return plan;
      }
      reason = rejected == null ? reason : "the pick of " + strategy.name + " broke a limit";
      finished = pick.isFinished();
    }
    return fallBack(problem, reason, finished);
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
  private Optional<Plan> fallBack(Problem problem, String reason, boolean finished) {
    Optional<Selection> fewest = largestFirst(problem.candidates());
    Optional<Plan> plan = fewest.flatMap(pick -> accept(pick.note(reason).finished(finished)));
    if (plan.isPresent() || !fewest.isPresent()) {
      return plan;
    }
    Algorithm smallest =
        Algorithms.optimization(BigDecimal.ZERO, Coin.ZERO, Setting.SEARCH_BUDGET.defaultValue);
    return accept(smallest.select(problem).by("optimization").note(reason).finished(finished));
  }

  /** Uses exact prices, which effective values only approximate where coins share costs. */
  private Optional<Selection> largestFirst(List<Candidate> candidates) {
    int count = 0;
    long missing = pricing.target(pool.required);
    while (count < candidates.size() && (missing > 0 || count == 0)) {
      // Adding many at a time keeps this linear; a shared pending parent is the one overestimate.
      do {
        missing -= candidates.get(count++).effectiveValue();
      } while (missing > 0 && count < candidates.size() && candidates.get(count - 1).depth() > 0);
      missing = pricing.target(Utxos.join(pool.required, candidates.subList(0, count)));
    }
    return missing > 0 || count == 0
        ? Optional.empty()
        : Optional.of(Selection.of(candidates.subList(0, count)).by("highest-value-first"));
  }

  private List<Candidate> sorted(List<Candidate> singles) {
    return problem(tiers.candidates(singles), 1).candidates();
  }

  private Problem problem(List<Candidate> candidates, long target) {
    return Problem.builder(pricing.spend, candidates, target)
        .required(pool.required)
        .recipientsPay(pricing.payer == Payer.RECIPIENTS)
        .limits(limits.inputRoom(pool.required), limits.sizeRoom(pool.required))
        .longTermRate(strategy.longTermRate())
        .seed(Seeds.derive(strategy.settings, secret, pricing.spend, candidates))
        .build();
  }

  private void checkDrawnFrom(List<Candidate> picked, Problem problem) {
    Set<Candidate> distinct = Sets.newIdentityHashSet();
    for (Candidate candidate : picked) {
      checkState(
          distinct.add(candidate) && problem.offers(candidate),
          "%s picked a coin twice, or one that it was not offered",
          strategy.name);
    }
  }

  private Optional<Plan> accept(Selection pick) {
    return accept(Utxos.join(pool.required, pick.candidates()), pick);
  }

  /** Returns the plan that spends exactly these inputs, if they pay within the limits. */
  Optional<Plan> accept(List<Utxo> inputs, Selection pick) {
    Optional<Draft> settled = pricing.settle(inputs, pick.isChangeless());
    if (!settled.isPresent()) {
      return Optional.empty();
    }
    Draft draft = settled.get();
    if (!limits.allow(draft)) {
      rejected = rejected == null || draft.vsize < rejected.vsize ? draft : rejected;
      return Optional.empty();
    }
    FollowUp followUp = pick.next().flatMap(next -> followUp(draft, next)).orElse(null);
    Selection remarks =
        pick.next().isPresent() && followUp == null
            ? pick.note("the follow-up was dropped because it breaks a limit")
            : pick;
    return Optional.of(
        new Plan(
            draft,
            pick.algorithm().orElse(strategy.name),
            remarks,
            pricing.waste(draft, strategy.longTermRate()),
            pool.leftOut,
            followUp));
  }

  private Optional<FollowUp> followUp(Draft first, Selection.Next next) {
    Spend spend = pricing.spend;
    List<Utxo> coins = Utxos.join(ImmutableList.of(), next.inputs().candidates());
    List<Utxo> inputs = new ArrayList<>(coins);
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
            pool.ancestry);
    return second
        .settle(inputs, next.inputs().isChangeless())
        .filter(new Limits(strategy.settings, second, pool.ancestry)::allow)
        .map(draft -> new FollowUp(next, coins, draft));
  }
}
