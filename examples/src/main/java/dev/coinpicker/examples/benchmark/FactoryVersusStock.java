package dev.coinpicker.examples.benchmark;

import java.util.concurrent.TimeUnit;
import org.bitcoinj.core.InsufficientMoneyException;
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

/** A factory wallet beside a stock one with the same coins. {@link Duel} says what is reported. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 4)
@Measurement(iterations = 3, time = 4)
@Fork(
    value = 1,
    jvmArgs = {"-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"})
public class FactoryVersusStock {
  @Param({"100", "1000", "10000", "100000"})
  int coins;

  private Bench stock;
  private Bench factory;
  private int changes;

  @Setup
  public void fill() throws InsufficientMoneyException {
    stock = used(Bench.plain(Bench.STOCK));
    factory = used(Bench.factory());
    changes = 0;
  }

  /** The first send parses every script and reads the history, which no later one does. */
  private Bench used(Bench empty) throws InsufficientMoneyException {
    empty.withCoins(coins, 1).complete(10, false);
    return empty;
  }

  @Benchmark
  public Object balance(Duel duel) throws InsufficientMoneyException {
    return duel.play(stock, factory, bench -> bench.wallet.getBalance());
  }

  @Benchmark
  public Object unsignedSend(Duel duel) throws InsufficientMoneyException {
    return duel.play(stock, factory, bench -> bench.complete(10, false));
  }

  /** One coin, in a block of its own. */
  @Benchmark
  public Object deposit(Duel duel) throws InsufficientMoneyException {
    keepSize();
    return duel.play(stock, factory, Bench::receive);
  }

  /** Signed, committed and mined. */
  @Benchmark
  public Object wholeSend(Duel duel) throws InsufficientMoneyException {
    keepSize();
    return duel.play(stock, factory, bench -> bench.mine(bench.send()));
  }

  private void keepSize() throws InsufficientMoneyException {
    if (changes >= coins / 10) {
      fill();
    }
    changes++;
  }
}
