package dev.coinpicker.algorithm;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Runs several algorithms and keeps the selection of least waste, as Bitcoin Core does. */
final class LeastWaste implements Algorithm {
  private final ImmutableMap<String, Algorithm> rivals;

  LeastWaste(Map<String, Algorithm> rivals) {
    checkArgument(!rivals.isEmpty(), "least-waste needs at least one algorithm");
    this.rivals = ImmutableMap.copyOf(rivals);
  }

  @Override
  public Selection select(Problem problem) {
    List<Selection> selections = new ArrayList<>();
    rivals.forEach((name, rival) -> selections.add(rival.select(problem).by(name)));
    return Collections.min(
            selections,
            Comparator.comparing((Selection s) -> !problem.accepts(s))
                .thenComparingLong(problem::waste))
        .finished(selections.stream().allMatch(Selection::isFinished))
        .note("least waste of " + String.join(", ", rivals.keySet()));
  }
}
