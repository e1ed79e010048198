package dev.coinpicker.examples.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.bitcoinj.core.InsufficientMoneyException;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Does the same to two wallets by turns, and reports the thread's CPU time for each. A busy machine
 * then slows both alike. Read these counters rather than JMH's own score, which is for both wallets
 * and their upkeep.
 */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public class Duel {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** What is done to each wallet. */
  interface Move {
    Object on(Bench bench) throws InsufficientMoneyException;
  }

  private long baseNanos;
  private long ourNanos;
  private int turns;

  /** JMH adds a counter up over all iterations, so each gives its share of the mean. */
  private int iterations;

  @Setup(Level.Iteration)
  public void reset(BenchmarkParams params) {
    baseNanos = 0;
    ourNanos = 0;
    turns = 0;
    iterations = params.getMeasurement().getCount() * Math.max(1, params.getForks());
  }

  /** Returns both results, so that neither is optimised away. */
  Object[] play(Bench base, Bench ours, Move move) throws InsufficientMoneyException {
    // In a fixed order, so that each finds the caches as the other left them.
    long start = THREADS.getCurrentThreadCpuTime();
    Object first = move.on(base);
    long between = THREADS.getCurrentThreadCpuTime();
    Object second = move.on(ours);
    ourNanos += THREADS.getCurrentThreadCpuTime() - between;
    baseNanos += between - start;
    turns++;
    return new Object[] {first, second};
  }

  public double baseMillis() {
    return baseNanos / 1e6 / turns / iterations;
  }

  public double ourMillis() {
    return ourNanos / 1e6 / turns / iterations;
  }

  public double ratio() {
    return (double) ourNanos / baseNanos / iterations;
  }
}
