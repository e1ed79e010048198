package dev.coinpicker.internal.planning;

import dev.coinpicker.model.Candidate;
import java.util.List;

/** Coins to put before an algorithm. */
final class Offer {
  final List<Candidate> candidates;

  /** The millisatoshis that their pending ancestors are owed, where their values leave that out. */
  final long debt;

  /** What a plan made from them reports as left out. */
  final List<Exclusion> leftOut;

  Offer(List<Candidate> candidates, long debt, List<Exclusion> leftOut) {
    this.candidates = candidates;
    this.debt = debt;
    this.leftOut = leftOut;
  }
}
