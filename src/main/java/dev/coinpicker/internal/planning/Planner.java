package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.coinpicker.LeftOut;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.bitcoinj.base.Coin;

/**
 * Plans one transaction. Whatever an algorithm returns is priced and checked on the way, so the
 * guarantees hold for all of them, a user's own included.
 */
public final class Planner {
  private final Pool pool;
  private final Pricing pricing;
  private final Limits limits;
  private final Candidates coins;
  private final Checker checker;
  private final Picker picker;
  private final Goal goal;

  public Planner(Configuration config, Pool pool, Target target, byte[] secret) {
    this.pool = pool;
    Settings settings = config.settings;
    // At a rate of zero, no ancestor is owed anything.
    FeeRate lift = settings.get(Setting.PAY_FOR_PARENTS) ? target.spend.feeRate() : FeeRate.ZERO;
    pricing =
        new Pricing(
            target, pool.mempool.ancestry(lift, target.version, settings.get(Setting.CHAIN_LIMIT)));
    goal = settings.get(Setting.GOAL);
    limits = new Limits(settings, pricing);
    coins = new Candidates(pool, target, pricing, settings);
    checker =
        new Checker(
            config, target, pricing, limits, pool.exposure, Seeds.inputOrder(settings, secret));
    picker = new Picker(config, target, pricing, limits, checker, coins.required, secret);
  }

  /** Returns the plan, or throws the {@link Refusal} that says what stands in its way. */
  public CheckedPlan plan() {
    Attempt attempt = pricing.payer == Payer.SWEEP ? Attempt.TOO_LITTLE : payFromTiers();
    if (attempt.plan != null) {
      return goal == Goal.COST ? orCheaperWithBait(attempt.plan) : attempt.plan;
    }
    Offer last = coins.everything();
    List<Candidate> all =
        Utxos.concat(picker.sorted(last), picker.sorted(coins.bait(last.leftOut)));
    if (pricing.payer == Payer.SWEEP) {
      attempt = picker.check(Selection.of(all).by("sweep"), last);
    } else if (attempt.overLimit == null) {
      attempt =
          picker.inOrder(
              all, last, "the amount needs small coins that strangers sent to a used address");
    }
    if (attempt.plan == null && attempt.overLimit == null && pricing.payer == Payer.RECIPIENTS) {
      last = coins.uneconomic(last.leftOut);
      all = Utxos.concat(all, picker.sorted(last));
      attempt = picker.inOrder(all, last, "the amount needs uneconomic coins");
    }
    if (attempt.plan != null) {
      return attempt.plan;
    }
    throw attempt.overLimit != null
        ? limits.refusal(attempt.overLimit, coins.required, all)
        : shortage(Utxos.join(coins.required, all), last.leftOut);
  }

  /** Bait is never consolidated, so where only cost counts it must lower this very fee. */
  private CheckedPlan orCheaperWithBait(CheckedPlan plan) {
    return coins
        .withBait(plan.leftOut)
        .filter(offer -> plan.pick.consolidated() == 0)
        .map(offer -> picker.payFrom(offer).plan)
        .filter(
            other -> other.draft.fee.isLessThan(plan.draft.fee) && other.pick.consolidated() == 0)
        .orElse(plan);
  }

  private Attempt payFromTiers() {
    Attempt attempt = Attempt.TOO_LITTLE;
    for (Supplier<List<Offer>> tier : coins.tiers()) {
      attempt =
          attempt.orElse(
              () ->
                  tier.get().stream()
                      .map(picker::payFrom)
                      .reduce(Attempt.TOO_LITTLE, Attempt::orBetter));
    }
    return attempt;
  }

  private Refusal shortage(List<Utxo> inputs, List<Exclusion> unused) {
    // The 253rd input costs two more bytes, which the smallest coins together may not be worth.
    List<Utxo> shortCount =
        inputs.subList(0, Math.min(inputs.size(), Math.max(252, coins.required.size())));
    long missing = Math.min(pricing.missing(inputs), pricing.missing(shortCount));
    if (missing <= 0) {
      return new Refusal.Unsupported(
          "The amount needs coins that cannot be spent together until pending transactions confirm");
    }
    Map<LeftOut.Reason, Coin> unavailable = pool.unavailable(unused);
    String headline = "Insufficient money: " + missing + " sat missing";
    if (inputs.isEmpty() && pricing.payer == Payer.SWEEP) {
      headline =
          unavailable.size() == 1
              ? "Nothing to send: all is "
                  + Iterables.getOnlyElement(unavailable.keySet()).description()
              : "Nothing to send: no coin may be spent";
    }
    return limits.rateBreach(inputs).orElse(new Refusal.Shortage(headline, missing, unavailable));
  }

  /** Returns the plan that spends exactly these inputs, if they pay within the limits. */
  public Optional<CheckedPlan> exactly(List<Utxo> inputs, Selection remarks) {
    boolean possible = coins.required.isEmpty() && inputs.stream().allMatch(this::isWorthSpending);
    return Optional.ofNullable(possible ? checker.check(inputs, remarks, pool.leftOut).plan : null);
  }

  public List<Utxo> optional() {
    return pool.optional();
  }

  public boolean isWorthSpending(Utxo coin) {
    return pricing.effectiveValue(coin) > 0;
  }

  /** Returns the fee for exactly these inputs, if they can pay. */
  public Optional<Coin> fee(List<Utxo> inputs) {
    return pricing.settle(inputs, false).map(draft -> draft.fee);
  }

  /** Returns why an earlier plan for the same target cannot be carried out now, if it cannot. */
  public Optional<String> obstacleTo(CheckedPlan earlier) {
    Set<Utxo> gone = new LinkedHashSet<>(earlier.draft.inputs);
    if (!gone.containsAll(pool.required)) {
      return Optional.of("another coin has to be spent by now");
    }
    Iterables.concat(pool.required, pool.optional()).forEach(gone::remove);
    if (!gone.isEmpty()) {
      Utxo coin = gone.iterator().next();
      return Optional.of(
          Utxos.outPoint(coin)
              + " is "
              + pool.leftOut.stream()
                  .filter(out -> out.coin.equals(coin))
                  .findAny()
                  .map(out -> out.reason.description())
                  .orElse("spent"));
    }
    if (earlier.draft.fee.value < pricing.fee(earlier.draft.vsize, 0)) {
      return Optional.of("it would have to replace more by now");
    }
    // A held coin may have confirmed, or lost its block, so it is looked at as it is now.
    Set<Utxo> inputs = new HashSet<>(earlier.draft.inputs);
    List<Utxo> current =
        Utxos.filter(Utxos.concat(pool.required, pool.unconfirmed), inputs::contains);
    return pricing.ancestry.with(current).allows(earlier.draft.vsize)
            && pool.exposure.allows(earlier.draft.inputs)
            && limits.allow(earlier.draft)
        ? Optional.empty()
        : Optional.of("it would break a limit by now");
  }

  /** Returns the plan that merges the coins that cost less now than at a later rate. */
  public CheckedPlan consolidate(FeeRate later) {
    return new Consolidator(pricing, limits, picker, coins.required, later).best(coins.settled());
  }

  /** Returns the coins that a sweep would take if it had no limit on size and fee. */
  public List<Utxo> spendable() {
    Offer offer = coins.everything();
    return Utxos.join(
        coins.required, Utxos.concat(offer.candidates, coins.bait(offer.leftOut).candidates));
  }

  /** Throws if a fee and a size that were settled elsewhere break a limit. */
  public void checkLimits(List<Utxo> inputs, Coin fee, int vsize) {
    Coin sent = Coin.valueOf(Utxos.value(inputs)).subtract(fee);
    Draft draft = new Draft(inputs, ImmutableList.of(sent), 0, fee.value, 0, vsize, 0);
    if (!limits.allow(draft)) {
      throw limits.refusal(draft, coins.required, picker.sorted(coins.everything()));
    }
  }
}
