package dev.coinpicker.internal.planning;

import com.google.common.collect.Lists;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/** Merges the coins that are cheaper to spend now than later, as far as the limits allow. */
final class Consolidator {
  private final Pricing pricing;
  private final Limits limits;
  private final Picker picker;
  private final List<Utxo> required;
  private final FeeRate later;

  Consolidator(Pricing pricing, Limits limits, Picker picker, List<Utxo> required, FeeRate later) {
    this.pricing = pricing;
    this.limits = limits;
    this.picker = picker;
    this.required = required;
    this.later = later;
  }

  CheckedPlan best(List<Offer> offers) {
    FeeRate rate = pricing.spend.feeRate();
    Optional<Refusal> overRate = limits.rateBreach(required);
    if (overRate.isPresent()) {
      throw overRate.get();
    }
    Refusal.refuseIf(
        rate.compareTo(later) >= 0,
        "Nothing is worth merging at "
            + rate
            + ", since coins are expected to cost "
            + later
            + " later");
    List<CheckedPlan> plans = new ArrayList<>();
    offers.forEach(offer -> merge(offer).ifPresent(plans::add));
    return plans.stream()
        .filter(plan -> plan.saving.isPositive())
        .max(Comparator.comparing(plan -> plan.saving))
        .orElseThrow(
            () ->
                new Refusal.Unsupported(
                    "Nothing is worth merging at "
                        + rate
                        + ": too few confirmed coins fit the fee budget and the limits to save anything"));
  }

  /**
   * Every vB saves alike, so the smallest coins go first: they tie up least while it is pending.
   */
  private Optional<CheckedPlan> merge(Offer offer) {
    List<Candidate> picked = new ArrayList<>();
    int inputRoom = limits.inputRoom(required);
    int sizeRoom = limits.sizeRoom(required);
    for (Candidate candidate : Lists.reverse(picker.sorted(offer))) {
      if (candidate.inputs() <= inputRoom && candidate.vsize() <= sizeRoom) {
        picked.add(candidate);
        inputRoom -= candidate.inputs();
        sizeRoom -= candidate.vsize();
      }
    }
    // The room is an estimate, which a long input count or a large input can exceed.
    for (int count = picked.size(); count >= 0; count--) {
      Selection pick = Selection.of(picked.subList(0, count)).by("consolidate");
      List<Utxo> inputs = Utxos.join(required, pick.candidates());
      Coin fee = Coin.valueOf(pricing.fee(pricing.vsize(inputs, false), 0));
      CheckedPlan plan = picker.check(pick.consolidating(inputs.size(), fee), offer).plan;
      if (plan != null) {
        return Optional.of(
            plan.withSaving(saving(plan.draft))
                .withNote("the saving assumes that coins cost " + later + " later"));
      }
    }
    return Optional.empty();
  }

  /** A coin that would cost more than it holds would be left, so it saves only its value. */
  private Coin saving(Draft draft) {
    long avoided =
        draft.inputs.stream()
                .mapToLong(
                    coin -> Math.min(coin.value().value * 1000, later.satPerKvB() * coin.vsize()))
                .sum()
            / 1000;
    return Coin.valueOf(avoided)
        .subtract(later.fee(pricing.spend.changeInputVsize()))
        .subtract(draft.fee);
  }
}
