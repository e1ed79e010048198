package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Shuffle;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;

/** Algorithm 3: draw coins at random until the target is reached. */
final class RandomDraw implements Algorithm {
  @Override
  public Selection select(Problem problem) {
    return draw(problem, problem.target());
  }

  static Selection draw(Problem problem, long target) {
    return Selection.of(
        Primitive.takeUntil(target, new Shuffle<>(problem.candidates(), problem.random())));
  }
}
