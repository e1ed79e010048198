package dev.coinpicker.examples.wallet;

import dev.coinpicker.model.FeeRate;
import picocli.CommandLine.Option;

/** The fee rate, for every command that prices a payment. */
final class RateOption {
  @Option(names = "--fee-rate", paramLabel = "RATE", description = "Default: 10sat/vB.")
  FeeRate rate = FeeRate.ofSatPerVb(10);
}
