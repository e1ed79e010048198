package dev.coinpicker.examples.simulator;

import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/**
 * One workload on consecutive seeds, which seed the algorithms too. A user's history is the same on
 * every seed.
 */
record Scenario(long firstSeed, List<Workload> draws) {
  static Scenario of(long firstSeed, int seeds, LongFunction<Workload> draw) {
    return new Scenario(
        firstSeed, LongStream.range(0, seeds).mapToObj(i -> draw.apply(firstSeed + i)).toList());
  }

  String name() {
    return draws.get(0).name();
  }

  boolean feeFree() {
    return draws.get(0).feeFree();
  }

  /** Says what the figures rest on, for people. */
  String seeds() {
    return draws.size() == 1
        ? "seed " + firstSeed
        : "mean of seeds " + firstSeed + " to " + (firstSeed + draws.size() - 1);
  }
}
