package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.FeeRate;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;

/** Section IV of the survey: one coin of 100,000, then rounds of three deposits and a payment. */
final class SurveyWorkloads {
  private static final int SATOSHIS_PER_TOKEN = 100;

  private SurveyWorkloads() {}

  static List<Workload> all(long seed, int rounds, FeeRate rate) {
    RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
    long[] normal =
        draw(
            rounds,
            () -> Math.round(random.nextGaussian(1_000, 250)),
            () -> Math.round(random.nextGaussian(3_000, 500)));
    long[] poisson = draw(rounds, () -> random.nextPoisson(1_000), () -> random.nextPoisson(3_000));
    return List.of(
        feeFree("Normal", normal),
        feeFree("Poisson", poisson),
        scaled("Normal", normal, rate),
        scaled("Poisson", poisson, rate));
  }

  private static long[] draw(int rounds, LongSupplier deposit, LongSupplier payment) {
    long[] tokens = new long[1 + 4 * rounds];
    tokens[0] = 100_000;
    for (int i = 1; i < tokens.length; i++) {
      tokens[i] = i % 4 == 0 ? -Math.max(1, payment.getAsLong()) : Math.max(1, deposit.getAsLong());
    }
    return tokens;
  }

  private static Workload feeFree(String name, long[] tokens) {
    return new Workload(
        name + ", fee-free",
        true,
        () -> Arrays.stream(tokens).mapToObj(amount -> new Event(amount, FeeRate.ZERO)));
  }

  /** Deposits and payments only just balance, so each deposit also brings its share of the fees. */
  private static Workload scaled(String name, long[] tokens, FeeRate rate) {
    long allowance = rate.fee(10 + 4 * 69 + 2 * 31).value / 3;
    return new Workload(
        name + ", " + rate,
        false,
        () ->
            Arrays.stream(tokens)
                .mapToObj(
                    amount ->
                        new Event(
                            amount * SATOSHIS_PER_TOKEN + (amount > 0 ? allowance : 0), rate)));
  }
}
