package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimaps;
import dev.coinpicker.LeftOut.Reason;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.bitcoinj.base.Coin;

/**
 * Plans one transaction. Whatever an algorithm returns is priced and checked on the way, so the
 * guarantees hold for all of them, a user's own included.
 */
public final class Planner {
  private final Pool pool;
  private final Pricing pricing;
  private final Limits limits;
  private final Offers offers;
  private final Checker checker;
  private final Selector selector;

  public Planner(Configuration config, Pool pool, Target target, byte[] secret) {
    this.pool = pool;
    Settings settings = config.settings;
    // At a rate of zero, no ancestor is owed anything.
    boolean lifts = settings.get(Setting.PAY_FOR_PARENTS) && target.exactFee == null;
    FeeRate lift = lifts ? target.spend.feeRate() : FeeRate.ZERO;
    pricing =
        new Pricing(
            target, pool.mempool.ancestry(lift, target.version, settings.get(Setting.CHAIN_LIMIT)));
    offers = new Offers(pool, pricing, settings);
    checker = new Checker(config, offers, secret);
    limits = checker.limits;
    selector = new Selector(checker);
  }

  /** Returns the plan, or throws the {@link Refusal} that says what stands in its way. */
  public CheckedPlan plan() {
    if (pricing.payer == Payer.SWEEP) {
      return checker.check(Selection.of(everything()).by("sweep")).orElseThrow(this::refusal);
    }
    Selection pick = first(selector::pickFrom).orElseThrow(this::refusal);
    Optional<CheckedPlan> plan = checker.check(orCheaperWithBait(pick));
    // Only max-fee-rate can stand in its way now.
    return (plan.isPresent() ? plan : first(selector::underCap).flatMap(checker::check))
        .orElseThrow(this::refusal);
  }

  /** Returns the best pick of the first tier of offers that has any. */
  private Optional<Selection> first(BiFunction<List<Candidate>, Stage, Optional<Selection>> pick) {
    for (Stage stage : Stage.values()) {
      for (List<List<Candidate>> tier : offers.at(stage)) {
        List<Selection> picks = new ArrayList<>();
        tier.forEach(offer -> pick.apply(offer, stage).ifPresent(picks::add));
        if (!picks.isEmpty()) {
          return picks.stream().min(Comparator.comparing(this::waste));
        }
      }
    }
    return Optional.empty();
  }

  private Coin waste(Selection pick) {
    return pricing.waste(checker.draft(pick).get(), checker.config.longTermRate());
  }

  /** Bait is never consolidated, so where only cost counts it must lower this very fee. */
  private Selection orCheaperWithBait(Selection pick) {
    return offers
        .withBait()
        .filter(offer -> pick.consolidated() == 0)
        .flatMap(offer -> selector.pickFrom(offer, Stage.CONFIRMED))
        .filter(other -> other.consolidated() == 0)
        .filter(other -> checker.draft(other).get().fee.isLessThan(checker.draft(pick).get().fee))
        .orElse(pick);
  }

  /** Returns the most that one transaction could spend, the largest first. */
  private List<Candidate> everything() {
    SortedCoins all = pricing.sorted(offers.richest(offers.upTo(Stage.FREED)));
    return all.largest(all.size());
  }

  /** Names the limit that the cheapest way to pay would break or, if there is no way, the lack. */
  private Refusal refusal() {
    List<Candidate> all = everything();
    List<Utxo> required = offers.required;
    Optional<Draft> draft = Optional.empty();
    int count = all.size();
    if (pricing.payer != Payer.SWEEP) {
      draft =
          new FeeSearch(offers, offers.all(), null)
              .below(Long.MAX_VALUE)
              .flatMap(set -> pricing.settle(Utxos.join(required, set.candidates()), false));
      count = Math.min(count, pricing.sorted(all).fewestReaching(pricing.target(required), 0));
    }
    while (!draft.isPresent() && count <= all.size()) {
      draft = pricing.settle(Utxos.join(required, all.subList(0, count++)), false);
    }
    draft.ifPresent(cheapest -> limits.check(cheapest, required, () -> all));
    limits.checkRate(Utxos.join(required, all));
    return shortage(Utxos.join(required, all));
  }

  private Refusal shortage(List<Utxo> inputs) {
    // The smallest coins may not be worth the vB that they round up to, or a longer input count.
    long missing = pricing.missing(inputs);
    for (int count : new int[] {inputs.size() - 1, inputs.size() - 2, 252}) {
      if (count >= Math.max(1, offers.required.size()) && count < inputs.size()) {
        missing = Math.min(missing, pricing.missing(inputs.subList(0, count)));
      }
    }
    boolean dust = missing < 0 && -missing < pricing.spend.leastChange().amount().value;
    Refusal.refuseIf(
        dust && pricing.target.exactFee != null,
        "The exact fee would leave dust: " + -missing + " sat of change");
    Refusal.refuseIf(
        missing <= 0,
        "The amount needs coins that cannot be spent together until pending transactions confirm");
    Map<Reason, Coin> unavailable = pool.unavailable(offers.leftOut(inputs, true));
    String headline = "Insufficient money: " + missing + " sat missing";
    if (inputs.isEmpty() && pricing.payer == Payer.SWEEP) {
      headline =
          unavailable.size() == 1
              ? "Nothing to send: all is "
                  + Iterables.getOnlyElement(unavailable.keySet()).description()
              : "Nothing to send: no coin may be spent";
    }
    StringBuilder message = new StringBuilder(headline);
    unavailable.forEach((why, sum) -> message.append("; " + sum + " sat is " + why.description()));
    return new Refusal.Shortage(message.toString(), Coin.valueOf(missing), unavailable);
  }

  /** Returns the plan that spends exactly these inputs, if they pay within the limits. */
  public Optional<CheckedPlan> exactly(List<Utxo> inputs, Selection remarks) {
    boolean possible = offers.required.isEmpty() && inputs.stream().allMatch(this::isWorthSpending);
    return pricing
        .settle(inputs, remarks.isChangeless())
        .filter(draft -> possible && limits.allow(draft))
        .map(draft -> checker.plan(draft, remarks, Coin.ZERO));
  }

  public boolean isWorthSpending(Utxo coin) {
    return pricing.effectiveValue(coin) > 0;
  }

  public boolean canPay(List<Utxo> inputs) {
    return pricing.settle(inputs, false).isPresent();
  }

  /** Returns why an earlier plan for the same target cannot be carried out now, if it cannot. */
  public Optional<String> obstacleTo(CheckedPlan earlier) {
    Set<Utxo> gone = new LinkedHashSet<>(earlier.draft.inputs);
    if (!gone.containsAll(pool.required)) {
      return Optional.of("the coins that have to be spent have changed");
    }
    // A held coin may have confirmed, or lost its block, so it is looked at as it is now.
    List<Utxo> current = Utxos.filter(Utxos.concat(pool.required, pool.optional()), gone::contains);
    current.forEach(gone::remove);
    if (!gone.isEmpty()) {
      Utxo coin = gone.iterator().next();
      Reason why =
          Iterables.getFirst(Multimaps.filterValues(pool.leftOut, coin::equals).keys(), null);
      return Optional.of(
          Utxos.outPoint(coin) + " is " + (why == null ? "spent" : why.description()));
    }
    if (earlier.draft.fee.value < pricing.fee(earlier.draft.vsize, 0)) {
      return Optional.of("it would have to replace more by now");
    }
    boolean allowed = limits.allow(earlier.draft.with(current, 0));
    return allowed ? Optional.empty() : Optional.of("it would break a limit by now");
  }

  /** Returns the plan that merges the coins that cost less now than at a later rate. */
  public CheckedPlan consolidate(FeeRate later) {
    return new Consolidator(checker, later).best();
  }

  /** Returns the coins that a sweep would take if it had no limit on size and fee. */
  public List<Utxo> spendable() {
    return Utxos.join(offers.required, offers.richest(offers.upTo(Stage.FREED)));
  }

  /** Throws if a fee and a size that were settled elsewhere break a limit. */
  public void checkLimits(List<Utxo> inputs, Coin fee, int vsize) {
    Coin sent = Coin.valueOf(Utxos.value(inputs)).subtract(fee);
    Draft draft =
        new Draft(inputs, ImmutableList.of(sent), ImmutableList.of(), fee.value, 0, vsize);
    limits.check(draft, offers.required, this::everything);
  }
}
