package dev.coinpicker.examples.wallet;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.model.FeeRate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that spends. */
final class SendOptions {
  static final FeeRate USUAL_RATE = FeeRate.ofSatPerVb(10);

  @Option(names = "--fee-rate", paramLabel = "RATE", description = "Default: 10sat/vB.")
  FeeRate rate = USUAL_RATE;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "Overrides coinselection.algorithm.")
  private @Nullable String algorithm;

  @Option(names = "--dry-run", description = "Show what would be sent, and send nothing.")
  boolean dryRun;

  CoinPicker.Builder applyTo(CoinPicker.Builder settings) {
    return algorithm == null ? settings : settings.algorithm(algorithm);
  }
}
