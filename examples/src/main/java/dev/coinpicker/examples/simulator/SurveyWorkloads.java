package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;

/** Section IV of the survey: one coin of 100,000, then rounds of three deposits and a payment. */
final class SurveyWorkloads {
  private static final int SATOSHIS_PER_TOKEN = 100;

  private SurveyWorkloads() {}

  static List<Scenario> feeFree(long firstSeed, int seeds, int rounds) {
    return scenarios(firstSeed, seeds, rounds, SurveyWorkloads::plain);
  }

  static List<Scenario> withFees(long firstSeed, int seeds, int rounds, FeeRate rate) {
    return scenarios(firstSeed, seeds, rounds, (name, tokens) -> scaled(name, tokens, rate));
  }

  private static List<Scenario> scenarios(
      long firstSeed, int seeds, int rounds, BiFunction<String, int[], Workload> workload) {
    List<Workload> normal = new ArrayList<>();
    List<Workload> poisson = new ArrayList<>();
    for (int i = 0; i < seeds; i++) {
      RandomDataGenerator random = new RandomDataGenerator(new Well19937c(firstSeed + i));
      normal.add(
          workload.apply(
              "Normal",
              draw(
                  rounds,
                  () -> Math.round(random.nextGaussian(1_000, 250)),
                  () -> Math.round(random.nextGaussian(3_000, 500)))));
      poisson.add(
          workload.apply(
              "Poisson",
              draw(rounds, () -> random.nextPoisson(1_000), () -> random.nextPoisson(3_000))));
    }
    return List.of(new Scenario(firstSeed, normal), new Scenario(firstSeed, poisson));
  }

  private static int[] draw(int rounds, LongSupplier deposit, LongSupplier payment) {
    int[] tokens = new int[1 + 4 * rounds];
    tokens[0] = 100_000;
    for (int i = 1; i < tokens.length; i++) {
      tokens[i] =
          (int) (i % 4 == 0 ? -Math.max(1, payment.getAsLong()) : Math.max(1, deposit.getAsLong()));
    }
    return tokens;
  }

  private static Workload plain(String name, int[] tokens) {
    return new Workload(
        name + ", fee-free",
        true,
        () -> Arrays.stream(tokens).mapToObj(amount -> new Event(amount, FeeRate.ZERO)));
  }

  /** Deposits and payments only just balance, so each deposit also brings its share of the fees. */
  private static Workload scaled(String name, int[] tokens, FeeRate rate) {
    long allowance = rate.fee(10 + 4 * 69 + 2 * 31).value / 3;
    return new Workload(
        name + ", " + rate,
        false,
        () ->
            Arrays.stream(tokens)
                .asLongStream()
                .mapToObj(
                    amount ->
                        new Event(
                            amount * SATOSHIS_PER_TOKEN + (amount > 0 ? allowance : 0), rate)));
  }
}
