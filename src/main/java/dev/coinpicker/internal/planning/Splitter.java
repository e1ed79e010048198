package dev.coinpicker.internal.planning;

import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.bitcoinj.base.Coin;

/** Divides large change while the wallet is short of {@code target-coins}. */
final class Splitter {
  /** Making and spending a part costs at most a tenth of it. */
  private static final int LEAST_WORTH = 10;

  /** A cancelled send leaves its addresses unused, and a restore may stop at a gap of 20. */
  private static final int MAX_PARTS = 16;

  private Splitter() {}

  /** Returns the draft with as many of the missing coins as the bound on one fee allows. */
  static Draft split(Draft draft, Selection pick, Checker checker) {
    Offers offers = checker.offers;
    Pricing pricing = offers.pricing;
    // Only a sender's new payment bears more outputs, and only if no follow-up needs its change.
    boolean may = pricing.payer == Payer.SENDER && pricing.target.tidies();
    int missing = may && !pick.next().isPresent() ? -offers.coinsToSpare(draft.inputs) : 0;
    if (missing <= 1) {
      return draft;
    }
    Limits limits = checker.limits;
    Spend spend = pricing.spend;
    SplittableRandom random = new SplittableRandom(checker.seeds.derive(spend, pick.candidates()));
    long usual = pricing.usualPayment() > 0 ? pricing.usualPayment() : spend.amount().value;
    long useful =
        Math.max(
            usual + spend.feeRate().fee(spend.baseVsize() + spend.changeInputVsize()).value,
            LEAST_WORTH * spend.costOfChange().value);
    long leastFee = new FeeSearch(offers, offers.all(), limits).leastFee(draft);
    long most = Math.min(missing, draft.change.value / useful);
    for (int count = (int) Math.min(most, MAX_PARTS); count > 1; count--) {
      long sum = draft.change.value - spend.feeRate().fee(count * spend.changeVsize()).value;
      Optional<Draft> split =
          pricing
              .withChange(draft.inputs, parts(sum, count, random))
              .filter(one -> one.changes.get(0).value >= useful && limits.allow(one))
              .filter(one -> one.fee.value <= leastFee + limits.allowance());
      if (split.isPresent()) {
        return split.get();
      }
    }
    return draft;
  }

  /** Equal parts would show themselves as change. These rise unevenly to twice the smallest. */
  private static List<Coin> parts(long sum, int count, SplittableRandom random) {
    List<Coin> parts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double share = (count + i + random.nextDouble(0.5)) / (1.5 * count * count);
      parts.add(Coin.valueOf((long) (sum * share)));
    }
    return parts;
  }
}
