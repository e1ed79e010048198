package dev.coinpicker.examples.wallet;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.examples.common.Plans;
import java.io.IOException;
import org.bitcoinj.core.InsufficientMoneyException;
import picocli.CommandLine.Mixin;

/** A command that makes one transaction, or with {@code --dry-run} shows it. */
abstract class Spending extends Action {
  @Mixin SendOptions options = new SendOptions();

  final void send(CoinPicker picker, WalletFolder folder, PreparedSend prepared)
      throws InsufficientMoneyException, IOException {
    if (options.dryRun) {
      Plans.print(prepared.preview(), out());
      out().println("Dry run: nothing was sent.");
    } else {
      new Sender(picker, folder.wallet, folder::saveThenBroadcast).send(prepared);
      Plans.print(prepared.plan(), out());
      out().println("Sent " + prepared.request().tx.getTxId());
    }
  }
}
