package dev.coinpicker.internal.planning;

import com.google.common.collect.Lists;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/** Merges the coins that are cheaper to spend now than later, as far as the limits allow. */
final class Consolidator {
  private final Pricing pricing;
  private final Limits limits;
  private final Checker checker;
  private final Offers offers;
  private final List<Utxo> required;
  private final FeeRate later;

  Consolidator(Checker checker, FeeRate later) {
    this.checker = checker;
    this.later = later;
    offers = checker.offers;
    pricing = offers.pricing;
    limits = checker.limits;
    required = offers.required;
  }

  CheckedPlan best() {
    FeeRate rate = pricing.spend.feeRate();
    limits.checkRate(required);
    String nothing = "Nothing is worth merging at " + rate;
    Refusal.refuseIf(
        rate.compareTo(later) >= 0,
        nothing + ", since coins are expected to cost " + later + " later");
    Refusal.refuseIf(
        required.isEmpty() && offers.coinsToSpare(required) <= 0,
        nothing + ": the wallet has no more coins than " + Setting.TARGET_COINS.key);
    List<Draft> drafts = new ArrayList<>();
    offers.byScriptType(spare()).forEach(offer -> merge(offer).ifPresent(drafts::add));
    drafts.removeIf(draft -> !saving(draft).isPositive());
    Refusal.refuseIf(
        drafts.isEmpty(),
        nothing
            + ": too few confirmed coins fit the fee budget and the limits to save anything,"
            + " once the largest are kept back to pay with");
    Draft best = Collections.max(drafts, Comparator.comparing(this::saving));
    limits.check(best, required, this::spare);
    Coin fee = Coin.valueOf(pricing.fee(best.vsize, 0));
    Selection remarks = Selector.NOTHING.by("consolidate").consolidating(best.inputs.size(), fee);
    String note = "the saving assumes that coins cost " + later + " later";
    return checker.plan(best, remarks.note(note), saving(best));
  }

  /**
   * Returns the confirmed coins but for those that a usual payment takes or, if that is most of
   * them, the largest. Without them the next payment would have to lift this whole transaction to
   * its own rate.
   */
  private List<Candidate> spare() {
    SortedCoins coins = pricing.sorted(offers.grouped(offers.upTo(Stage.CONFIRMED)));
    if (coins.size() == 0
        || required.stream().anyMatch(coin -> coin.value().isGreaterThan(coins.get(0).value()))) {
      // Whoever names the largest coin means all of them.
      return coins.largest(coins.size());
    }
    long missing = pricing.usualPayment() + later.fee(pricing.spend.baseVsize()).value;
    int kept = 0;
    while (missing > 0 && kept < coins.size()) {
      missing -= coins.get(kept).value().subtract(later.fee(coins.get(kept++).vsize())).value;
    }
    return coins.largest(coins.size()).subList(2 * kept > coins.size() ? 1 : kept, coins.size());
  }

  /** Every vB saves alike, so the smallest coins go first: they tie up least meanwhile. */
  private Optional<Draft> merge(List<Candidate> largestFirst) {
    List<Candidate> picked = new ArrayList<>();
    // The merged coin counts towards target-coins.
    int inputRoom = Math.min(limits.inputRoom(required) - 1, offers.coinsToSpare(required)) + 1;
    int sizeRoom = limits.sizeRoom(required, largestFirst);
    for (Candidate candidate : Lists.reverse(largestFirst)) {
      if (candidate.inputs() <= inputRoom && candidate.vsize() <= sizeRoom) {
        picked.add(candidate);
        inputRoom -= candidate.inputs();
        sizeRoom -= candidate.vsize();
      }
    }
    // The room is an estimate, which a long input count or a large input can exceed.
    Optional<Draft> draft = Optional.empty();
    for (int count = picked.size(); count >= 0 && !draft.isPresent(); count--) {
      draft = checker.draft(Selection.of(picked.subList(0, count)));
    }
    return draft;
  }

  /** A coin that would cost more than it holds would be left, so it saves only its value. */
  private Coin saving(Draft draft) {
    long avoided = 0;
    for (Utxo coin : draft.inputs) {
      avoided += Math.min(coin.value().value * 1000, later.satPerKvB() * coin.vsize());
    }
    return Coin.valueOf(avoided / 1000)
        .subtract(later.fee(pricing.spend.changeInputVsize()))
        .subtract(draft.fee);
  }
}
