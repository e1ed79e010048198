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

/**
 * What pending transactions and frozen coins add to an unsigned send with {@code auto}, as a {@link
 * Duel}.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 3)
@Measurement(iterations = 4, time = 3)
@Fork(
    value = 1,
    jvmArgs = {"-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"})
public class LiveWallet {
  /** What the wallet has besides its confirmed coins. */
  public enum Load {
    NOTHING,
    PENDING_APART,
    PENDING_IN_CHAINS,
    FROZEN
  }

  @Param({"10000", "110000"})
  int coins;

  @Param Load load;

  private Bench bare;
  private Bench bench;

  @Setup
  public void fill() {
    bare = Bench.plain("auto").withCoins(coins, 1);
    bench = Bench.plain("auto").withCoins(coins, 1);
    switch (load) {
      case NOTHING -> {}
      case PENDING_APART -> bench.addPending(1_000, 1);
      case PENDING_IN_CHAINS -> bench.addPending(1_000, 20);
      case FROZEN -> bench.freeze(100_000);
    }
  }

  @Benchmark
  public Object send(Duel duel) throws InsufficientMoneyException {
    return duel.play(bare, bench, wallet -> wallet.complete(10, false));
  }
}
