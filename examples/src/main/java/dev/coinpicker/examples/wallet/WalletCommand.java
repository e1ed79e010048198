package dev.coinpicker.examples.wallet;

import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.Launcher;
import dev.coinpicker.examples.spv.LocalPeer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The example wallet's command line. {@link Sender} shows how it uses CoinPicker. */
@Command(
    name = "examples/wallet",
    usageHelpAutoWidth = true,
    synopsisSubcommandLabel = "COMMAND",
    description = {"An SPV wallet for regtest.", "Start its node with: " + Launcher.START},
    footer = {
      "",
      "Amounts and rates need a unit: 0.001BTC, 5000sat, 2.5sat/vB.",
      "Exit codes: 0 done, 1 failed, 2 bad input."
    },
    subcommands = {
      Views.NewAddress.class,
      Views.Balance.class,
      Views.Coins.class,
      History.class,
      Sends.Send.class,
      Sends.Sweep.class,
      Sends.Compare.class,
      Sends.Pay.class,
      Amendments.Bump.class,
      Amendments.Cancel.class,
      Amendments.SpeedUp.class,
      Amendments.Abandon.class,
      Amendments.Consolidate.class,
      Controls.Freeze.class,
      Controls.Unfreeze.class,
      Controls.Exclude.class,
      Controls.Include.class,
      Controls.Store.class,
      Controls.Unset.class,
      Views.Settings.class,
      Controls.Reset.class
    })
public final class WalletCommand {
  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      scope = ScopeType.INHERIT,
      order = 90,
      description = "Default: ${DEFAULT-VALUE}")
  Path data = Launcher.file("examples/data", "wallet");

  @Option(
      names = "--settings",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      order = 91,
      description = "Default: ${DEFAULT-VALUE}")
  private Path settings = defaultSettings();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      scope = ScopeType.INHERIT,
      order = 92,
      description = "The P2P port of your own regtest bitcoind on 127.0.0.1.")
  private @Nullable Integer port;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 93,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(Cli.of(new WalletCommand()).execute(args));
  }

  private static Path defaultSettings() {
    return Launcher.file("examples/wallet.properties", "wallet.properties");
  }

  /** Returns the settings file, unless it is the jar's default one and the user has made none. */
  Optional<Path> settingsFile() {
    boolean optional = Launcher.isJar() && settings.equals(defaultSettings());
    return optional && Files.notExists(settings, LinkOption.NOFOLLOW_LINKS)
        ? Optional.empty()
        : Optional.of(settings);
  }

  LocalPeer node() throws IOException {
    return port != null ? new LocalPeer(port, "", "") : LocalPeer.from(LocalPeer.started());
  }
}
