package dev.coinpicker.examples.benchmark;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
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

/** The survey's advanced algorithms without a wallet, whose own work would hide how they scale. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(
    value = 5,
    jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
public class SelectionAlone {
  @Param({"optimization", "knapsack-leverage", "myopic", "strategic", "greedy-genetic"})
  String algorithm;

  @Param({"10000", "100000"})
  int coins;

  /** Among round values changeless sets are rare, so the searches run to their budgets. */
  @Param({"false", "true"})
  boolean roundValues;

  private final PaymentCycle payments = new PaymentCycle();
  private List<Unspent> pool;
  private CoinPicker picker;

  private record Unspent(
      Sha256Hash txId, int index, Coin value, InputType type, int depth, Object address)
      implements Utxo {}

  @Setup
  public void fill() {
    picker = CoinPicker.builder().algorithm(algorithm).seed(1).build();
    SplittableRandom random = new SplittableRandom(1);

    long[] values =
        Bench.coinValues(random, coins)
            .map(value -> roundValues ? (value / 100_000 + 1) * 100_000 : value)
            .toArray();
    pool =
        IntStream.range(0, coins)
            .mapToObj(
                i ->
                    new Unspent(
                        Sha256Hash.of(BigInteger.valueOf(i).toByteArray()),
                        0,
                        Coin.valueOf(values[i]),
                        i % 5 == 0 ? InputType.P2PKH : InputType.P2WPKH,
                        random.nextInt(1, 10_000),
                        i / 2))
            .toList();
  }

  @Benchmark
  public Plan select() throws InsufficientMoneyException {
    return picker.plan(
        pool,
        Spend.of(List.of(payments.next()), FeeRate.ofSatPerVb(10))
            .withUpcoming(payments.upcoming()));
  }
}
