package dev.coinpicker.regtest;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.spv.LocalPeer;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Properties;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The commands behind {@code regtest/start}, {@code fund}, {@code mine} and {@code stop}. */
@Command(name = "regtest")
public final class NodeCommand {
  private final Path file = Cli.home(LocalPeer.FILE);

  @Spec private CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(Cli.of(new NodeCommand()).execute(args));
  }

  @Command(
      description =
          "Start a throwaway node in the background: the one BITCOIND_EXE names, or bitcoind.")
  void start() throws IOException {
    checkState(Files.notExists(file), "a node was started already; regtest/stop ends it");
    String executable =
        NodeProcess.executable()
            .orElseThrow(
                () ->
                    new IOException(
                        "no bitcoind on the PATH, and BITCOIND_EXE names none; regtest/demo runs without one"));
    NodeProcess process = NodeProcess.start(executable, true);
    Node node = process.node();
    Properties properties = node.toProperties();
    properties.setProperty("pid", Long.toString(process.pid()));
    Files.createDirectories(file.toAbsolutePath().getParent());
    try (Writer writer = Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW)) {
      properties.store(writer, null);
    }
    say(
        "Started "
            + node.version()
            + " on 127.0.0.1:"
            + node.peer().port()
            + ". It runs until regtest/stop.");
    process.detach();
  }

  @Command(
      description =
          "Pay an address one coin for each amount, such as 0.01BTC or 5000sat, and mine a block.")
  void fund(
      @Parameters(index = "0", paramLabel = "ADDRESS") Address address,
      @Parameters(index = "1..*", arity = "1..*", paramLabel = "AMOUNT") List<Coin> amounts)
      throws IOException {
    Node node = node();
    node.fund(amounts.stream().map(amount -> Payment.of(address, amount)).toList());
    say("Funded " + address + " in block " + node.mine(1) + ".");
  }

  @Command(description = "Mine blocks.")
  void mine(
      @Parameters(paramLabel = "BLOCKS", defaultValue = "1", description = "Default: 1.")
          int blocks)
      throws IOException {
    checkArgument(blocks > 0 && blocks <= 1000, "BLOCKS must be from 1 to 1000");
    say("The height is " + node().mine(blocks) + ".");
  }

  @Command(description = "Stop the node and delete its chain.")
  void stop() throws IOException {
    if (Files.notExists(file)) {
      say("No node is running.");
      return;
    }
    NodeProcess.stopDetached(
        Long.parseLong(LocalPeer.started().getProperty("pid")), node().rpc().directory());
    Files.delete(file);
    say("Stopped the node.");
  }

  private static Node node() throws IOException {
    return Node.from(LocalPeer.started());
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
  }
}
