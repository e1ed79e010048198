package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Shuffle;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.List;

/**
 * Algorithm 4: a random draw, then more random coins while each brings the sum nearer to twice the
 * target.
 */
final class RandomImprove implements Algorithm {
  private final int maxInputs;

  RandomImprove(int maxInputs) {
    this.maxInputs = maxInputs;
  }

  @Override
  public Selection select(Problem problem) {
    Shuffle<Candidate> draw = new Shuffle<>(problem.candidates(), problem.random());
    List<Candidate> picked = Primitive.takeUntil(problem.target(), draw);
    Selection drawn = Selection.of(picked);
    long sum = drawn.effectiveValue();
    int inputRoom = Math.min(maxInputs, problem.maxInputs()) - drawn.inputs();
    int sizeRoom = problem.maxVsize() - problem.spend().changeVsize() - drawn.vsize();
    long ideal = 2 * problem.target();
    while (draw.hasNext()) {
      Candidate next = draw.next();
      inputRoom -= next.inputs();
      sizeRoom -= next.vsize();
      // The sum starts at T or more, so getting no further from 2T also keeps it within 3T.
      boolean worse = Math.abs(ideal - sum - next.effectiveValue()) > Math.abs(ideal - sum);
      if (worse || inputRoom < 0 || sizeRoom < 0) {
        break;
      }
      picked.add(next);
      sum += next.effectiveValue();
    }
    return Selection.of(picked);
  }
}
