package dev.coinpicker.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;

/** One selection, as an {@link Algorithm} sees it. Immutable. Amounts are millisatoshis. */
public final class Problem {
  private final Spend spend;
  private final SortedCandidates candidates;
  private final ImmutableList<Utxo> required;
  private final long target;
  private final boolean recipientsPay;
  private final int maxInputs;
  private final int maxVsize;
  private final FeeRate longTermRate;
  private final long seed;

  private Problem(Builder builder) {
    spend = builder.spend;
    candidates = new SortedCandidates(builder.candidates);
    required = builder.required;
    target = builder.target;
    recipientsPay = builder.recipientsPay;
    maxInputs = builder.maxInputs;
    maxVsize = builder.maxVsize;
    longTermRate = builder.longTermRate;
    seed = builder.seed;
  }

  /** Starts a problem by hand, for instance to test an algorithm. */
  public static Builder builder(Spend spend, Collection<Candidate> candidates, long target) {
    return new Builder(spend, candidates, target);
  }

  /** Returns the payments, the fee rate, and what is known of past and future. */
  public Spend spend() {
    return spend;
  }

  /**
   * Returns what there is to pick from, by falling effective value. Among equals the smallest in
   * size comes first, and then the oldest.
   */
  public List<Candidate> candidates() {
    return candidates;
  }

  /**
   * Returns the effective value of the candidate at an index. For a pass over a large pool, this
   * and the next two methods are quicker than reading each candidate.
   */
  public long effectiveValueAt(int index) {
    return candidates.effectiveValue(index);
  }

  /** Returns the size of the candidate at an index. */
  public int vsizeAt(int index) {
    return candidates.vsize(index);
  }

  /** Returns the number of coins in the candidate at an index. */
  public int inputsAt(int index) {
    return candidates.inputs(index);
  }

  /** Returns whether this very candidate is one of {@link #candidates()}. */
  public boolean offers(Candidate candidate) {
    return candidates.has(candidate);
  }

  /** Returns the coins that are spent in any case. Target and limits already allow for them. */
  public List<Utxo> required() {
    return required;
  }

  /** Returns the effective value to reach, without change. Always positive. */
  public long target() {
    return target;
  }

  /** Returns the effective value from which there is change. */
  public long targetWithChange() {
    return target + changeFee() + spend.leastChange().amount().value * 1000;
  }

  /** Returns what a change output costs the sender now. */
  public long changeFee() {
    return recipientsPay ? 0 : spend.feeRate().satPerKvB() * spend.changeVsize();
  }

  /** Returns by how much a changeless selection may exceed the target. */
  public long maxExcess() {
    // A fee is whole satoshis, so a fraction of one above the limit costs nothing more.
    return recipientsPay ? 0 : spend.costOfChange().value * 1000 + 999;
  }

  /**
   * Returns whether the fee comes out of the payments, or is a fixed part of the target. Either way
   * coins count at face value, and only an exact sum is changeless.
   */
  public boolean recipientsPay() {
    return recipientsPay;
  }

  /** Returns the most inputs that may be picked. */
  public int maxInputs() {
    return maxInputs;
  }

  /** Returns the size available for the picked inputs and the change output. */
  public int maxVsize() {
    return maxVsize;
  }

  /** Returns a generator that gives the same numbers each time it is asked for. */
  public SplittableRandom random() {
    return new SplittableRandom(seed);
  }

  /** Returns whether a selection reaches the target within the limits. */
  public boolean accepts(Selection selection) {
    int vsize = selection.vsize() + (makesChange(selection) ? spend.changeVsize() : 0);
    return selection.effectiveValue() >= target
        && selection.inputs() <= maxInputs
        && vsize <= maxVsize;
  }

  /**
   * Returns Bitcoin Core's waste metric: what the inputs cost now above the long-term rate, plus
   * either the cost of making and later spending change, or the excess given to the miner.
   */
  public long waste(Selection selection) {
    long later = longTermRate.satPerKvB();
    long timing = (spend.feeRate().satPerKvB() - later) * selection.vsize();
    return timing
        + (makesChange(selection)
            ? changeFee() + later * spend.changeInputVsize()
            : selection.effectiveValue() - target);
  }

  /** Returns whether a selection that reaches the target gets a change output. */
  public boolean makesChange(Selection selection) {
    long value = selection.effectiveValue();
    if (recipientsPay) {
      return value > target;
    }
    return value >= targetWithChange()
        && !(selection.isChangeless() && value <= target + maxExcess());
  }

  /** Collects the optional parts of a problem. */
  public static final class Builder {
    private final Spend spend;
    private final Collection<Candidate> candidates;
    private final long target;
    private ImmutableList<Utxo> required = ImmutableList.of();
    private boolean recipientsPay;
    private int maxInputs = Integer.MAX_VALUE;
    private int maxVsize = 100_000;
    private FeeRate longTermRate = FeeRate.ofSatPerVb(10);
    private long seed;

    private Builder(Spend spend, Collection<Candidate> candidates, long target) {
      checkArgument(target > 0, "the target must be positive");
      this.spend = spend;
      this.candidates = candidates;
      this.target = target;
    }

    /** Sets {@link Problem#required()}. */
    public Builder required(List<Utxo> coins) {
      required = ImmutableList.copyOf(coins);
      return this;
    }

    /** Says that the fee comes out of the payments, so that only an exact sum is changeless. */
    public Builder recipientsPay(boolean recipientsPay) {
      this.recipientsPay = recipientsPay;
      return this;
    }

    /** Sets {@link Problem#maxInputs()} and {@link Problem#maxVsize()}. */
    public Builder limits(int maxInputs, int maxVsize) {
      this.maxInputs = maxInputs;
      this.maxVsize = maxVsize;
      return this;
    }

    /** Sets the rate that {@link Problem#waste} expects in the future. */
    public Builder longTermRate(FeeRate rate) {
      longTermRate = rate;
      return this;
    }

    /** Seeds {@link Problem#random()}. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Returns the problem. */
    public Problem build() {
      return new Problem(this);
    }
  }
}
