package dev.coinpicker.examples.benchmark;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.bitcoinj.base.Coin;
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

/**
 * What the record of own sends costs a factory wallet with 20,000 past sends. Its twin has made the
 * same sends, but all of them are buried, and so gone from the record.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 4)
@Measurement(iterations = 3, time = 4)
@Fork(
    value = 1,
    jvmArgs = {"-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"})
public class SendRecord {
  private static final int PAST_SENDS = 20_000;
  private static final int BURIED = 100;

  /** How many of the sends are still in the record. */
  @Param({"24", "1000"})
  int recent;

  private Bench without;
  private Bench with;

  @Setup
  public void fill() throws InsufficientMoneyException, IOException {
    without = filled(BURIED);
    with = filled(1);
    System.out.printf(
        "%nWallet file: %,d bytes, and %,d with the record%n", bytes(without), bytes(with));
  }

  private Bench filled(int depth) throws InsufficientMoneyException {
    Bench bench = Bench.factory().withCoins(1_000, 1);
    // These come first, since a real send takes the longer the more the wallet holds.
    for (int i = 0; i < recent; i++) {
      send(bench, depth);
    }
    return bench.withPastPayments(PAST_SENDS - recent);
  }

  private static Transaction send(Bench bench, int depth) throws InsufficientMoneyException {
    Transaction tx = bench.send(Coin.valueOf(100_000));
    bench.confirm(tx);
    tx.getConfidence().setDepthInBlocks(depth);
    return tx;
  }

  private static int bytes(Bench bench) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    bench.wallet.saveToFileStream(file);
    return file.size();
  }

  /** Signed, committed and confirmed. It is buried at once, so that the record keeps its size. */
  @Benchmark
  public Object wholeSend(Duel duel) throws InsufficientMoneyException {
    return duel.play(without, with, bench -> send(bench, BURIED));
  }
}
