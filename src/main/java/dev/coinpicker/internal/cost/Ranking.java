package dev.coinpicker.internal.cost;

import com.google.common.collect.ComparisonChain;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;

/**
 * Remembers the best contender of {@code auto}. Every contender passes through here, so none wins
 * by its score with a fee above the ceiling.
 */
public final class Ranking {
  private final Problem problem;
  private final Scoring scoring;
  private final Fees fees;
  private final long withChange;
  private long ceiling;
  private Entry best;

  /**
   * Starts with a selection that stays the answer if nothing fits the limits.
   *
   * @param withChange the least effective value that leaves the minimum change
   * @param ceiling the highest fee, in satoshis, that a better score can justify
   */
  public Ranking(Problem problem, Scoring scoring, long withChange, long ceiling, Selection start) {
    this.problem = problem;
    this.scoring = scoring;
    this.withChange = withChange;
    this.ceiling = ceiling;
    fees = new Fees(problem);
    best = new Entry(start);
  }

  public void enter(Selection contender) {
    Entry entry = new Entry(contender);
    if (entry.fits && entry.beats(best)) {
      best = entry;
    }
  }

  /** Lets the contenders that follow pay any fee. */
  public void liftCeiling() {
    ceiling = Long.MAX_VALUE;
  }

  public Selection best() {
    return best.selection;
  }

  /** Returns whether a selection gets change, but less than the minimum. */
  public boolean leavesSmallChange(Selection selection) {
    return problem.makesChange(selection)
        && selection.effectiveValue() < withChange
        // A recipient who pays the fee also tops up dust, so that is no fault of the selection.
        && withChange > problem.targetWithChange();
  }

  /** Returns the highest fee with which a contender is worth looking for. */
  public long feeToBeat() {
    return Math.max(ceiling, best.fee);
  }

  /** Returns the bound for a search that counts a flat price for each vB, plus the excess. */
  public long costToBeat(long pricePerVb) {
    return !best.fits || best.smallChange
        ? Long.MAX_VALUE
        : Math.max(
            best.score,
            pricePerVb * best.selection.vsize() + scoring.costOfSurplus(best.selection));
  }

  private final class Entry {
    final Selection selection;
    final boolean fits;
    final boolean smallChange;
    final long fee;
    final long score;

    Entry(Selection selection) {
      this.selection = selection;
      smallChange = leavesSmallChange(selection);
      fee = fees.of(selection);
      // The excess must also pay for a longer input count, which the target leaves out.
      fits = problem.accepts(selection) && fee >= fees.bare(selection);
      score = fits ? scoring.score(selection) : Long.MAX_VALUE;
    }

    boolean beats(Entry other) {
      return ComparisonChain.start()
              .compareTrueFirst(fits, other.fits)
              .compareFalseFirst(smallChange, other.smallChange)
              // Fees up to the ceiling count as equal; above it, the lower wins.
              .compare(Math.max(ceiling, fee), Math.max(ceiling, other.fee))
              .compare(score, other.score)
              // Of equals, the smaller: large coins keep later payments small.
              .compare(selection.vsize(), other.selection.vsize())
              .compare(selection.effectiveValue(), other.selection.effectiveValue())
              .result()
          < 0;
    }
  }
}
