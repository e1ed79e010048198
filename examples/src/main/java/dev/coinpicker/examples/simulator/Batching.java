package dev.coinpicker.examples.simulator;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What joining payments would save on one workload, for the best entrant and for stock bitcoinj.
 *
 * @param outcomes by rising size of batch
 */
record Batching(Comparison comparison, List<Outcome> outcomes) {
  private static final List<Integer> SIZES = List.of(1, 2, 5, 20);
  private static final int SIZE_IN_ANSWER = 5;

  /** Returns what has to be played besides the comparison itself. */
  static List<Trial> trials(Comparison comparison) {
    Outcome best = comparison.best();
    return contenders(comparison)
        .map(Outcome::trial)
        .flatMap(
            played ->
                SIZES.stream()
                    .filter(size -> size != played.batch() && size <= Math.max(1, best.payments()))
                    .map(size -> new Trial(played.scenario(), played.entrant(), size)))
        .toList();
  }

  private static Stream<Outcome> contenders(Comparison comparison) {
    return Stream.of(comparison.best(), comparison.stock()).distinct();
  }

  /** Takes the outcomes of {@link #trials}. */
  static Batching of(Comparison comparison, List<Outcome> played) {
    return new Batching(
        comparison,
        Stream.concat(contenders(comparison), played.stream())
            .sorted(Comparator.comparingInt(outcome -> outcome.trial().batch()))
            .toList());
  }

  /** Returns the outcomes of one entrant, unbatched first. */
  List<Outcome> sizesOf(Outcome contender) {
    return outcomes.stream().filter(outcome -> outcome.name().equals(contender.name())).toList();
  }

  /** Returns a sentence for the answer, unless there are too few payments to join. */
  Optional<String> summary() {
    List<Outcome> sizes = sizesOf(comparison.best());
    Outcome alone = sizes.get(0);
    int asked = comparison.best().trial().batch();
    long shown = Math.min(asked > 1 ? asked : SIZE_IN_ANSWER, alone.payments());
    return sizes.stream()
        .skip(1)
        .filter(outcome -> outcome.trial().batch() <= shown)
        .reduce((smaller, larger) -> larger)
        .map(
            joined ->
                "With "
                    + joined.trial().batch()
                    + " payments in each transaction it costs "
                    + Answer.difference(joined, alone)
                    + " than with one, and payments have to wait.");
  }
}
