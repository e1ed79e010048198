package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import dev.coinpicker.model.FeeRate;
import picocli.CommandLine.Option;

/** The fee rate, for every command that prices a payment. */
final class RateOption {
  private static final FeeRate LEAST = FeeRate.ofSatPerVb(1);

  @Option(names = "--fee-rate", paramLabel = "RATE", description = "Default: 10sat/vB.")
  FeeRate rate = FeeRate.ofSatPerVb(10);

  /** Returns the rate for a transaction. bitcoinj would raise a lower one without a word. */
  FeeRate relayable() {
    checkArgument(
        rate.compareTo(LEAST) >= 0,
        "--fee-rate %s is below %s, the least that all nodes relay",
        rate,
        LEAST);
    return rate;
  }
}
