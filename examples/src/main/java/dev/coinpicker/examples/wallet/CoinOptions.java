package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import dev.coinpicker.CoinPicker;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** Coin control for one payment or sweep. */
final class CoinOptions {
  @Option(
      names = "--spend",
      paramLabel = "TXID:INDEX",
      description = "A coin that must be spent. May be repeated.")
  private List<String> mustSpend = new ArrayList<>();

  @Option(names = "--only", description = "Add no coin to those of --spend.")
  private boolean only;

  CoinPicker.Builder applyTo(CoinPicker.Builder settings) {
    checkArgument(
        mustSpend.stream().allMatch(coin -> coin.contains(":")),
        "--spend needs a coin, as TXID:INDEX");
    checkArgument(!only || !mustSpend.isEmpty(), "--only needs the coins, each given with --spend");
    if (!mustSpend.isEmpty()) {
      settings.set("must-spend", String.join(",", mustSpend));
    }
    return only ? settings.addInputs(false) : settings;
  }

  /**
   * A sweep takes every coin anyway, so whoever names some means those alone, or has made a slip.
   */
  void checkForSweep() {
    checkArgument(
        only || mustSpend.isEmpty(),
        "a sweep takes all coins; add --only to send just those of --spend");
  }
}
