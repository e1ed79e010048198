package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import dev.coinpicker.CoinPicker;
import java.util.ArrayList;
import java.util.List;
import org.bitcoinj.wallet.Wallet;
import picocli.CommandLine.Option;

/** Coin control for one payment or sweep. */
final class CoinOptions {
  @Option(
      names = "--spend",
      paramLabel = "TXID:INDEX",
      description = "A coin that must be spent. The start of its TXID will do. May be repeated.")
  private List<String> mustSpend = new ArrayList<>();

  @Option(names = "--only", description = "Add no coin to those of --spend.")
  private boolean only;

  /** Refuses what is wrong in any wallet, so that this needs no node. */
  void check() {
    checkArgument(
        mustSpend.stream().allMatch(coin -> coin.contains(":")),
        "--spend needs a coin, as TXID:INDEX");
    checkArgument(!only || !mustSpend.isEmpty(), "--only needs the coins, each given with --spend");
  }

  CoinPicker applyTo(CoinPicker picker, Wallet wallet) {
    if (mustSpend.isEmpty()) {
      return picker;
    }
    CoinPicker.Builder settings =
        picker.toBuilder()
            .set("must-spend", TxIds.expandKnown(String.join(",", mustSpend), wallet));
    return (only ? settings.addInputs(false) : settings).build();
  }

  /**
   * A sweep takes every coin anyway, so whoever names some means those alone, or has made a slip.
   */
  void checkForSweep() {
    check();
    checkArgument(
        only || mustSpend.isEmpty(),
        "a sweep takes all coins; add --only to send just those of --spend");
  }
}
