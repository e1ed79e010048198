package dev.coinpicker.algorithm;

import com.google.common.collect.ComparisonChain;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import java.util.HashSet;
import java.util.Set;

/** Scores the contenders of {@link Auto}, in millisatoshis, and remembers the cheapest. */
final class Contest {
  private final Problem problem;
  private final Outlook outlook;
  private final Goal goal;
  private Selection best;
  private long bestScore = Long.MAX_VALUE;

  /** Starts with the largest coins, which stay the answer if nothing fits the limits. */
  Contest(Problem problem, Outlook outlook, Goal goal) {
    this.problem = problem;
    this.outlook = outlook;
    this.goal = goal;
    best = InOrder.HIGHEST_VALUE.select(problem);
    enter(best);
  }

  void enter(Selection contender) {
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

  Selection best() {
    return best;
  }

  /** Returns the bound for a search that counts a flat price for each vB, plus the excess. */
  long costToBeat(long pricePerVb) {
    return bestScore == Long.MAX_VALUE
        ? bestScore
        : Math.max(bestScore, pricePerVb * best.vsize() + costOfSurplus(best));
  }

  long linkPrice() {
    return goal.linkPrice * 1000L;
  }

  /** Returns how much dearer a candidate is to spend now than to keep. */
  long costOfSpending(Candidate candidate) {
    long value = candidate.value().value * 1000;
    // The effective value also knows what a pending parent is owed, but not a recipient's fee.
    long fee =
        Math.max(
            value - candidate.effectiveValue(),
            problem.spend().feeRate().satPerKvB() * candidate.vsize());
    return fee - outlook.costOfKeeping(value, candidate.vsize()) + linkPrice();
  }

  private long score(Selection selection) {
    long score = costOfSurplus(selection);
    Set<Object> addresses = new HashSet<>();
    for (Candidate candidate : selection.candidates()) {
      boolean linksNothingNew = goal.linkPrice > 0 && !addresses.add(candidate.address());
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
        + outlook.costOfKeeping(surplus - problem.changeFee(), spend.changeInputVsize())
        + goal.changePrice * 1000L;
  }
}
