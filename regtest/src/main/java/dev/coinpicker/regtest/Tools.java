package dev.coinpicker.regtest;

import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.Launcher;
import dev.coinpicker.examples.simulator.SimulateCommand;
import dev.coinpicker.examples.wallet.WalletCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The main class of {@code coinpicker-tools.jar}. */
@Command(
    usageHelpAutoWidth = true,
    synopsisSubcommandLabel = "COMMAND",
    description = "CoinPicker's demo, simulator and example wallet, and a regtest node for them.",
    footer = {"", "Data is kept in COINPICKER_HOME, or else in .coinpicker in your home folder."})
public final class Tools {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    String launch = "java -jar " + jar();
    Launcher.useJar(launch);
    CommandSpec tools = CommandSpec.forAnnotatedObject(new Tools()).name(launch);
    add(tools, "demo", new Demo());
    add(tools, "simulate", new SimulateCommand());
    add(tools, "wallet", new WalletCommand());
    NodeCommand.all().forEach((name, command) -> add(tools, name, command));
    System.exit(Cli.of(tools).execute(args));
  }

  private static void add(CommandSpec tools, String name, Object command) {
    tools.addSubcommand(name, new CommandLine(command).setCommandName(name));
  }

  /** The path as it was typed, unless a shell would need it quoted. */
  private static String jar() {
    String path = System.getProperty("java.class.path", "");
    return path.matches("[\\w./\\\\:-]+\\.jar") ? path : "coinpicker-tools.jar";
  }
}
