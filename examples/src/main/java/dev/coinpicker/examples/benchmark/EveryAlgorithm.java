package dev.coinpicker.examples.benchmark;

import java.util.concurrent.TimeUnit;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** How long each algorithm holds the wallet's lock, in a small heap. Add {@code -prof gc}. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 3)
@Fork(
    value = 1,
    jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
public class EveryAlgorithm {
  @Param({
    "auto",
    "fifo",
    "lifo",
    "highest-value-first",
    "lowest-value-first",
    "highest-priority-first",
    "greedy",
    "random-draw",
    "random-improve",
    "knapsack",
    "branch-and-bound",
    "optimization",
    "knapsack-leverage",
    "myopic",
    "strategic",
    "greedy-genetic",
    "coin-grinder",
    "least-waste"
  })
  String algorithm;

  @Param({"10000", "100000"})
  int coins;

  private Bench bench;

  @Setup
  public void fill() {
    bench = Bench.plain(algorithm).withCoins(coins, 1);
  }

  @Benchmark
  public Transaction send() throws InsufficientMoneyException {
    return bench.complete(10, true);
  }
}
