package dev.coinpicker.examples.wallet;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.spv.LocalPeer;
import dev.coinpicker.internal.settings.SettingsReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.bitcoinj.core.Context;
import org.bitcoinj.store.BlockStoreException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What all commands share: the options before the command's name, and opening the wallet. */
abstract class Action implements Callable<Integer> {
  @ParentCommand private WalletCommand root;
  @Spec private CommandSpec spec;

  abstract void run() throws Exception;

  @Override
  public final Integer call() throws Exception {
    run();
    out().flush();
    return 0;
  }

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  final Optional<Path> settingsFile() {
    return root.settingsFile();
  }

  final CoinPicker.Builder settings() throws IOException {
    Optional<Path> file = settingsFile();
    if (file.isPresent()) {
      SettingsReader.readForTool(file.get());
      return CoinPicker.builder().load(file.get());
    }
    // As in the checkout's settings, so that bump and cancel work on older nodes too.
    Properties usual = new Properties();
    usual.setProperty("coinselection.replaceable", "true");
    return CoinPicker.builder().load(usual);
  }

  final WalletFolder offline() throws IOException {
    Context.propagate(new Context());
    return new WalletFolder(root.data);
  }

  final WalletFolder online() throws IOException, BlockStoreException {
    LocalPeer node = root.node();
    Context.propagate(node.context());
    WalletFolder folder = new WalletFolder(root.data);
    try {
      if (folder.isNew) {
        spec.commandLine().getErr().println("Note: made a new, empty wallet in " + root.data);
      }
      folder.connect(node);
      return folder;
    } catch (IOException | BlockStoreException | RuntimeException e) {
      folder.close();
      throw e;
    }
  }
}
