package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.algorithm.Goal;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/** Turns a pick into a plan, if it pays within the limits. Every plan is made here. */
final class Checker {
  private static final ImmutableList<Long> ROUND_UNITS = ImmutableList.of(1_000L, 100L);

  final Limits limits;
  final Offers offers;
  final Configuration config;
  final Seeds seeds;
  private final Target target;
  private final Pricing pricing;

  Checker(Configuration config, Offers offers, byte[] secret) {
    this.config = config;
    this.offers = offers;
    seeds = new Seeds(config.settings, secret);
    pricing = offers.pricing;
    target = pricing.target;
    limits = new Limits(config.settings, pricing, offers.pool.exposure);
  }

  /** Returns the transaction of a pick, if the limits {@linkplain Limits#admit admit} it. */
  Optional<Draft> draft(Selection pick) {
    return pricing
        .settle(Utxos.join(offers.required, pick.candidates()), pick.isChangeless())
        .filter(limits::admit);
  }

  /** Returns the plan of a pick, if it pays within the limits. */
  Optional<CheckedPlan> check(Selection pick) {
    return draft(pick)
        .map(draft -> Splitter.split(draft, pick, this))
        .filter(limits::keepsRate)
        .map(draft -> plan(draft, pick, Coin.ZERO));
  }

  CheckedPlan plan(Draft settled, Selection pick, Coin saving) {
    List<Utxo> inputs = settled.inputs;
    int fixed = Math.min(target.preAdded, inputs.size());
    List<Utxo> shuffled =
        Utxos.concat(
            inputs.subList(0, fixed), seeds.shuffled(inputs.subList(fixed, inputs.size())));
    Draft draft = settled.with(shuffled, pick.next().isPresent() ? 0 : rounding(settled));
    Draft followUp = pick.next().flatMap(next -> followUp(draft, next)).orElse(null);
    Selection remarks = pick.by(config.name);
    for (String note : notes(draft, draft.fee.subtract(settled.fee))) {
      remarks = remarks.note(note);
    }
    if (pick.next().isPresent() && followUp == null) {
      remarks = remarks.note("the follow-up was dropped because it breaks a limit");
    }
    Coin waste = pricing.waste(draft, config.longTermRate());
    boolean all = target.payer == Payer.SWEEP;
    return new CheckedPlan(draft, remarks, waste, offers.leftOut(inputs, all), followUp, saving);
  }

  /**
   * Returns what it costs to make change as round as the payments, for privacy, if that is less
   * than the cost of change.
   */
  private long rounding(Draft draft) {
    Spend spend = target.spend;
    boolean may = config.settings.get(Setting.GOAL) == Goal.PRIVACY && draft.changes.size() == 1;
    if (!may || target.amends() || target.hasFixedSum()) {
      return 0;
    }
    for (long unit : ROUND_UNITS) {
      long cost = draft.change.value % unit;
      if (spend.amount().isPositive()
          && draft.outputs.stream().allMatch(output -> output.value % unit == 0)
          && cost <= spend.costOfChange().value
          && draft.change.value - cost >= spend.leastChange().amount().value
          && limits.allow(draft.with(draft.inputs, cost))) {
        return cost;
      }
    }
    return 0;
  }

  /** Says where a draft departs from the request, or the request from what nodes relay. */
  private List<String> notes(Draft draft, Coin rounding) {
    List<String> notes = new ArrayList<>();
    long atRate = pricing.atRate(draft);
    if (target.exactFee == null && target.eviction.leastFee(draft.vsize) > 1000 * atRate) {
      notes.add("the fee is above the requested rate, since nodes take no replacement for less");
    }
    if (draft.fee.isLessThan(Limits.LEAST_RELAYED.fee(draft.vsize))) {
      notes.add("nodes may not relay it: the rate is below " + Limits.LEAST_RELAYED);
    }
    if (limits.dust(draft) != null) {
      notes.add("nodes will not relay it: a payment is dust");
    }
    if (rounding.isPositive()) {
      notes.add("rounding the change, like the payment, adds " + rounding + " sat to the fee");
    }
    if (draft.changes.size() > 1 && !target.amends()) {
      notes.add("the change is split, to reach " + Setting.TARGET_COINS.key);
    }
    return notes;
  }

  private Optional<Draft> followUp(Draft first, Selection.Next next) {
    List<Utxo> inputs = Utxos.join(ImmutableList.of(), next.inputs().candidates());
    // The first transaction joins the families of its inputs, and may be a parent itself.
    Ancestry both = pricing.ancestry.with(first.inputs).with(inputs);
    if (next.spendsChange()) {
      Optional<InputType> type = target.spend.changeType();
      if (first.change.isZero() || !type.isPresent() || both.room() < 1) {
        return Optional.empty();
      }
      inputs.add(new FutureChange(first.change, type.get()));
    }
    Pricing second = new Pricing(target.followedBy(next.payments()), pricing.ancestry);
    Limits again = new Limits(config.settings, second, offers.pool.exposure);
    return second.settle(inputs, next.inputs().isChangeless()).filter(again::allow);
  }
}
