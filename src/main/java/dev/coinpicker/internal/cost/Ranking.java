package dev.coinpicker.internal.cost;

import com.google.common.collect.ComparisonChain;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import java.util.HashSet;
import java.util.Set;
import org.bitcoinj.base.Coin;

/** Scores the contenders of {@code auto}, in millisatoshis, and remembers the cheapest. */
public final class Ranking {
  private final Problem problem;
  private final Forecast forecast;
  private final long linkPrice;
  private final long changePrice;
  private Selection best;
  private long bestScore = Long.MAX_VALUE;

  /** Starts with a selection that stays the answer if nothing fits the limits. */
  public Ranking(
      Problem problem, Forecast forecast, Coin linkPrice, Coin changePrice, Selection start) {
    this.problem = problem;
    this.forecast = forecast;
    this.linkPrice = linkPrice.value * 1000;
    this.changePrice = changePrice.value * 1000;
    best = start;
    enter(best);
  }

  public void enter(Selection contender) {
    if (!problem.accepts(contender)) {
      return;
    }
    long score = score(contender);
    // Of equals, the smaller in size, then in value: large coins keep later payments small.
    if (score < bestScore
        || (score == bestScore
            && ComparisonChain.start()
                    .compare(contender.vsize(), best.vsize())
                    .compare(contender.effectiveValue(), best.effectiveValue())
                    .result()
                < 0)) {
      best = contender;
      bestScore = score;
    }
  }

  public Selection best() {
    return best;
  }

  /** Returns the bound for a search that counts a flat price for each vB, plus the excess. */
  public long costToBeat(long pricePerVb) {
    return bestScore == Long.MAX_VALUE
        ? bestScore
        : Math.max(bestScore, pricePerVb * best.vsize() + costOfSurplus(best));
  }

  public long linkPrice() {
    return linkPrice;
  }

  /** Returns how much dearer a candidate is to spend now than to keep. */
  public long costOfSpending(Candidate candidate) {
    long value = candidate.value().value * 1000;
    // The effective value also knows what a pending parent is owed, but not a recipient's fee.
    long fee =
        Math.max(
            value - candidate.effectiveValue(),
            problem.spend().feeRate().satPerKvB() * candidate.vsize());
    return fee - forecast.costOfKeeping(value, candidate.vsize()) + linkPrice();
  }

  private long score(Selection selection) {
    long score = costOfSurplus(selection);
    Set<Object> addresses = new HashSet<>();
    for (Candidate candidate : selection.candidates()) {
      boolean linksNothingNew = linkPrice > 0 && !addresses.add(candidate.address());
      score += costOfSpending(candidate) - (linksNothingNew ? linkPrice() : 0);
    }
    return score;
  }

  private long costOfSurplus(Selection selection) {
    long surplus = selection.effectiveValue() - problem.target();
    if (!problem.makesChange(selection)) {
      return surplus;
    }
    Spend spend = problem.spend();
    return spend.feeRate().satPerKvB() * spend.changeVsize()
        + forecast.costOfKeeping(surplus - problem.changeFee(), spend.changeInputVsize())
        + changePrice;
  }
}
