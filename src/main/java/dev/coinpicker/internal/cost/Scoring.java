package dev.coinpicker.internal.cost;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import java.util.HashSet;
import java.util.Set;
import org.bitcoinj.base.Coin;

/** What a selection costs now and later, with the goal's prices, in millisatoshis. */
public final class Scoring {
  private final Problem problem;
  private final Fees fees;
  private final Forecast forecast;
  private final long linkPrice;
  private final long changePrice;

  public Scoring(Problem problem, Forecast forecast, Coin linkPrice, Coin changePrice) {
    this.problem = problem;
    this.forecast = forecast;
    this.linkPrice = linkPrice.value * 1000;
    this.changePrice = changePrice.value * 1000;
    fees = new Fees(problem);
  }

  public long linkPrice() {
    return linkPrice;
  }

  /** Returns how much dearer a candidate is to spend now than to keep. */
  public long costOfSpending(Candidate candidate) {
    return fees.of(candidate)
        - forecast.costOfKeeping(candidate.value().value * 1000, candidate.vsize())
        + linkPrice;
  }

  long score(Selection selection) {
    long score = costOfSurplus(selection);
    Set<Object> addresses = new HashSet<>();
    for (Candidate candidate : selection.candidates()) {
      boolean linksNothingNew = linkPrice > 0 && !addresses.add(candidate.address());
      score += costOfSpending(candidate) - (linksNothingNew ? linkPrice : 0);
    }
    return score;
  }

  long costOfSurplus(Selection selection) {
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
