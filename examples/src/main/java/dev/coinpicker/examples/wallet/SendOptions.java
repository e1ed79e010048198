package dev.coinpicker.examples.wallet;

import dev.coinpicker.CoinPicker;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that spends. */
final class SendOptions {
  @Mixin RateOption fee = new RateOption();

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

  void noteUnusedAlgorithm(PrintWriter out) {
    if (algorithm != null) {
      out.println("Note: --algorithm has no effect here, since no algorithm chooses these coins");
    }
  }
}
