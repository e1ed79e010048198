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

/** An unsigned {@code prepare} and {@code completeTx}, beside bitcoinj's own selector. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 2)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class AutoVersusStock {
  @Param({"10000", "100000"})
  int coins;

  @Param({"0", "20000"})
  int pastPayments;

  @Param({"1", "10", "100"})
  int satPerVb;

  @Param("1")
  int coinsPerParent;

  @Param({"auto", Bench.STOCK})
  String selector;

  private Bench bench;

  @Setup
  public void fill() {
    bench = Bench.plain(selector).withCoins(coins, coinsPerParent).withPastPayments(pastPayments);
  }

  @Benchmark
  public Transaction send() throws InsufficientMoneyException {
    return bench.complete(satPerVb, false);
  }
}
