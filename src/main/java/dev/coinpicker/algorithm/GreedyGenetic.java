package dev.coinpicker.algorithm;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.Shuffle;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Algorithm 8: the smallest single coin that suffices or, without one, a population that starts
 * from the greedy pick and evolves towards the least excess and the fewest inputs.
 *
 * <p>An individual is the survey's bit string, stored as the rising positions of its ones, so a
 * generation costs the same in a large pool as in a small one.
 */
final class GreedyGenetic implements Algorithm {
  private final int population;
  private final int rounds;
  private final double crossoverRate;
  private final double mutationRate;
  private final long steps;

  GreedyGenetic(int population, int rounds, double crossoverRate, double mutationRate, long steps) {
    this.population = population;
    this.rounds = rounds;
    this.crossoverRate = crossoverRate;
    this.mutationRate = mutationRate;
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    SortedCoins pool = new SortedCoins(problem);
    int single = pool.smallestAtLeast(problem.target());
    if (single >= 0) {
      return Selection.of(ImmutableList.of(pool.get(single)));
    }
    return new Evolution(problem, pool).run();
  }

  private final class Evolution {
    final Problem problem;
    final SortedCoins pool;
    final SplittableRandom random;
    final Budget budget = new Budget(steps);
    int[] best;
    double bestFitness;
    boolean exact;

    Evolution(Problem problem, SortedCoins pool) {
      this.problem = problem;
      this.pool = pool;
      random = problem.random();
      best = Greedy.pick(pool, problem.target());
    }

    Selection run() {
      List<int[]> individuals = new ArrayList<>();
      individuals.add(best);
      while (individuals.size() < population
          && budget.spend(Iterables.getLast(individuals).length)) {
        individuals.add(draw());
      }
      double[] wheel = rate(individuals);
      for (int round = 1; round < rounds && !exact && !budget.isSpent(); round++) {
        individuals = breed(individuals, wheel);
        wheel = rate(individuals);
      }
      return Selection.of(pool.pick(best, best.length)).finished(budget.sufficed());
    }

    int[] draw() {
      Iterator<Integer> order =
          new Shuffle<>(ContiguousSet.closedOpen(0, pool.size()).asList(), random);
      List<Integer> drawn = new ArrayList<>();
      for (long sum = 0; sum < problem.target(); sum += pool.value(Iterables.getLast(drawn))) {
        drawn.add(order.next());
      }
      int[] genes = Ints.toArray(drawn);
      Arrays.sort(genes);
      return genes;
    }

    /** Notes the fittest, and returns the running sums of fitness. */
    double[] rate(List<int[]> individuals) {
      double[] wheel = new double[individuals.size()];
      double total = 0;
      for (int i = 0; i < wheel.length; i++) {
        int[] genes = individuals.get(i);
        budget.spend(genes.length + 1);
        long excess = -problem.target();
        int inputs = 0;
        for (int gene : genes) {
          excess += pool.value(gene);
          inputs += pool.get(gene).inputs();
        }
        long excessSatoshis = excess / 1000;
        double fitness =
            excess < 0 || inputs > problem.maxInputs() ? 0 : 1.0 / (excessSatoshis + inputs);
        if (fitness > bestFitness) {
          best = genes;
          bestFitness = fitness;
          exact = excessSatoshis == 0;
        }
        total += fitness;
        wheel[i] = total;
      }
      return wheel;
    }

    List<int[]> breed(List<int[]> parents, double[] wheel) {
      List<int[]> children = new ArrayList<>();
      while (children.size() < parents.size()) {
        int[] a = survivor(parents, wheel);
        int[] b = survivor(parents, wheel);
        int point = random.nextDouble() < crossoverRate ? random.nextInt(pool.size()) : 0;
        children.add(mutate(cross(a, b, point)));
        children.add(mutate(cross(b, a, point)));
      }
      return children.subList(0, parents.size());
    }

    int[] survivor(List<int[]> individuals, double[] wheel) {
      double total = wheel[wheel.length - 1];
      if (total == 0) {
        return best;
      }
      int found = Arrays.binarySearch(wheel, random.nextDouble() * total);
      return individuals.get(found >= 0 ? found : -found - 1);
    }

    int[] cross(int[] head, int[] tail, int point) {
      int headEnd = position(head, head.length, point);
      int tailStart = position(tail, tail.length, point);
      int[] child = Arrays.copyOf(head, headEnd + tail.length - tailStart);
      System.arraycopy(tail, tailStart, child, headEnd, tail.length - tailStart);
      return child;
    }

    /**
     * Flips ones at the mutation rate and as many zeros on average, or the zeros would swamp them.
     */
    int[] mutate(int[] genes) {
      int[] mutant = new int[2 * genes.length];
      int count = 0;
      for (int gene : genes) {
        if (random.nextDouble() >= mutationRate) {
          mutant[count++] = gene;
        }
      }
      for (int i = 0; i < genes.length; i++) {
        if (random.nextDouble() < mutationRate) {
          int gene = random.nextInt(pool.size());
          int at = position(mutant, count, gene);
          if (at == count || mutant[at] != gene) {
            System.arraycopy(mutant, at, mutant, at + 1, count++ - at);
            mutant[at] = gene;
          }
        }
      }
      return Arrays.copyOf(mutant, count);
    }

    int position(int[] genes, int length, int gene) {
      int found = Arrays.binarySearch(genes, 0, length, gene);
      return found >= 0 ? found : -found - 1;
    }
  }
}
