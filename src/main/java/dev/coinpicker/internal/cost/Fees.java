package dev.coinpicker.internal.cost;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.VarInt;

/** What a selection would pay the miner, in satoshis, to within the rounding of its size. */
public final class Fees {
  private final Problem problem;
  private final Spend spend;
  private final long rate;

  /** The size that no selection changes. */
  private final int fixedVsize;

  public Fees(Problem problem) {
    this.problem = problem;
    spend = problem.spend();
    rate = spend.feeRate().satPerKvB();
    int vsize = spend.baseVsize();
    for (Utxo coin : problem.required()) {
      vsize += coin.vsize();
    }
    fixedVsize = vsize;
  }

  /** Returns the fee of a transaction whose one input is change, and which makes none itself. */
  public static Coin fromChange(Spend spend) {
    boolean marker = spend.changeType().map(InputType::isSegwit).orElse(true);
    return spend.feeRate().fee(spend.baseVsize() - (marker ? 0 : 1) + spend.changeInputVsize());
  }

  /** Returns the fee of a selection that reaches the target. */
  public long of(Selection selection) {
    long withChange = withChange(selection);
    if (problem.recipientsPay()) {
      return problem.makesChange(selection) ? withChange : bare(selection);
    }
    long withoutChange =
        roundUp(
            rate * fixedVsize
                + ofInputs(selection)
                + selection.effectiveValue()
                - problem.target());
    // A longer input count can turn the smallest change into dust.
    boolean keepsChange =
        problem.makesChange(selection)
            && withoutChange - withChange >= spend.leastChange().amount().value;
    return keepsChange ? withChange : withoutChange;
  }

  /** Returns the fee for the size alone: without change, excess or what parents are owed. */
  public long bare(Selection selection) {
    return roundUp(rate * (fixedVsize + countVsize(selection) + selection.vsize()));
  }

  /** Returns the size of the inputs that a fee pays for, beside the fixed part. */
  public int vsizeWithin(long fee) {
    return vsizeFor(fee * 1000 - rate * fixedVsize);
  }

  /** Returns the size that can join a selection, along with change, before it costs a fee. */
  public int roomBeside(Selection selection, long fee) {
    // Two bytes are set aside for a longer input count.
    return vsizeFor((fee - withChange(selection)) * 1000) - 2;
  }

  /** Returns a candidate's fee in millisatoshis. */
  long of(Candidate candidate) {
    // The effective value also knows what a pending parent is owed, but not a recipient's fee.
    return Math.max(
        candidate.value().value * 1000 - candidate.effectiveValue(), rate * candidate.vsize());
  }

  private long withChange(Selection selection) {
    return roundUp(
        rate * (fixedVsize + countVsize(selection) + spend.changeVsize()) + ofInputs(selection));
  }

  private long ofInputs(Selection selection) {
    long fee = 0;
    for (Candidate candidate : selection.candidates()) {
      fee += of(candidate);
    }
    return fee;
  }

  private int countVsize(Selection selection) {
    return VarInt.sizeOf((long) problem.required().size() + selection.inputs()) - 1;
  }

  private int vsizeFor(long millisatoshis) {
    return rate == 0
        ? problem.maxVsize()
        : (int) Math.max(0, Math.min(problem.maxVsize(), millisatoshis / rate));
  }

  private static long roundUp(long millisatoshis) {
    return (millisatoshis + 999) / 1000;
  }
}
