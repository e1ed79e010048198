package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;

/** Turns a pick into a plan, if it pays within the limits. Every plan is made here. */
final class Checker {
  private static final FeeRate LEAST_RELAYED = FeeRate.ofSatPerVb(1);

  private final Configuration config;
  private final Target target;
  private final Pricing pricing;
  private final Limits limits;

  Checker(Configuration config, Target target, Pricing pricing, Limits limits) {
    this.config = config;
    this.target = target;
    this.pricing = pricing;
    this.limits = limits;
  }

  Attempt check(List<Utxo> inputs, Selection pick, List<Exclusion> leftOut) {
    Optional<Draft> settled =
        pricing.ancestry.with(inputs).allows(0)
            ? pricing.settle(inputs, pick.isChangeless())
            : Optional.empty();
    if (!settled.isPresent()) {
      return Attempt.TOO_LITTLE;
    }
    Draft draft = settled.get();
    if (!limits.allow(draft)) {
      return Attempt.overLimit(draft);
    }
    Draft followUp = pick.next().flatMap(next -> followUp(draft, next)).orElse(null);
    Selection remarks = withWarnings(pick.by(config.name), draft);
    if (pick.next().isPresent() && followUp == null) {
      remarks = remarks.note("the follow-up was dropped because it breaks a limit");
    }
    return Attempt.of(
        new CheckedPlan(
            draft,
            remarks,
            pricing.waste(draft, config.longTermRate()),
            leftOut,
            followUp,
            Coin.ZERO));
  }

  /**
   * Notes where nodes and the request differ. With {@code ensureMinRequiredFee} off, it may ask for
   * what they do not relay.
   */
  private Selection withWarnings(Selection pick, Draft draft) {
    Selection remarks = pick;
    if (target.eviction.leastFee(draft.vsize)
        > 1000 * (target.spend.feeRate().fee(draft.vsize).value + draft.parentFee.value)) {
      remarks =
          remarks.note(
              "the fee is above the requested rate, since nodes take no replacement for less");
    }
    if (draft.fee.isLessThan(LEAST_RELAYED.fee(draft.vsize))) {
      remarks = remarks.note("nodes may not relay it: the rate is below " + LEAST_RELAYED);
    }
    List<Payment> payments = target.spend.payments();
    if (IntStream.range(0, draft.outputs.size())
        .anyMatch(i -> draft.outputs.get(i).isLessThan(payments.get(i).dustLimit()))) {
      remarks = remarks.note("nodes will not relay it: a payment is dust");
    }
    return remarks;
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
    return second
        .settle(inputs, next.inputs().isChangeless())
        .filter(new Limits(config.settings, second)::allow)
        .filter(draft -> pricing.ancestry.with(inputs).allows(draft.vsize));
  }
}
