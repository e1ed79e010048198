package dev.coinpicker.algorithm;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;

/** The survey's primitive algorithms: take coins in a fixed order until the target is reached. */
final class Primitive implements Algorithm {
  static final Primitive FIFO = sorted(Comparator.comparingInt(Candidate::depth).reversed());
  static final Primitive LIFO = sorted(Comparator.comparingInt(Candidate::depth));
  static final Primitive HIGHEST_VALUE = new Primitive(candidates -> candidates);
  static final Primitive LOWEST_VALUE = new Primitive(Lists::reverse);
  static final Primitive HIGHEST_PRIORITY = sorted((a, b) -> comparePriority(b, a));

  private final UnaryOperator<List<Candidate>> order;

  private Primitive(UnaryOperator<List<Candidate>> order) {
    this.order = order;
  }

  /** The sort is stable, so among equals the larger coin goes first. */
  private static Primitive sorted(Comparator<Candidate> comparator) {
    return new Primitive(candidates -> ImmutableList.sortedCopyOf(comparator, candidates));
  }

  @Override
  public Selection select(Problem problem) {
    return Selection.of(takeUntil(problem.target(), order.apply(problem.candidates()).iterator()));
  }

  /** Selects for an algorithm whose own constraints cannot be met. */
  static Selection standIn(Problem problem, String reason) {
    return HIGHEST_VALUE.select(problem).by("highest-value-first").note(reason);
  }

  /** Takes candidates until they reach the target or run out. */
  static List<Candidate> takeUntil(long target, Iterator<Candidate> candidates) {
    List<Candidate> taken = new ArrayList<>();
    long missing = target;
    while (missing > 0 && candidates.hasNext()) {
      Candidate next = candidates.next();
      taken.add(next);
      missing -= next.effectiveValue();
    }
    return taken;
  }

  private static int comparePriority(Candidate a, Candidate b) {
    long first = LongMath.saturatedMultiply(a.value().value, a.depth());
    long second = LongMath.saturatedMultiply(b.value().value, b.depth());
    return first == Long.MAX_VALUE && second == Long.MAX_VALUE
        ? priority(a).compareTo(priority(b))
        : Long.compare(first, second);
  }

  private static BigInteger priority(Candidate candidate) {
    return BigInteger.valueOf(candidate.value().value)
        .multiply(BigInteger.valueOf(candidate.depth()));
  }
}
