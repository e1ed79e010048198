package dev.coinpicker.regtest;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableMap;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.Launcher;
import dev.coinpicker.examples.spv.LocalPeer;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The commands {@code start}, {@code fund}, {@code mine} and {@code stop}. */
public abstract class NodeCommand implements Callable<Integer> {
  final Path file = LocalPeer.file();

  @Spec private CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  static ImmutableMap<String, NodeCommand> all() {
    return ImmutableMap.of(
        "start", new Start(), "fund", new Fund(), "mine", new Mine(), "stop", new Stop());
  }

  /** Each script passes its own name first. */
  public static void main(String[] args) {
    NodeCommand command = args.length == 0 ? null : all().get(args[0]);
    if (command == null) {
      System.err.println("error: name one of " + String.join(", ", all().keySet()));
      System.exit(CommandLine.ExitCode.USAGE);
      return;
    }
    System.exit(
        Cli.of(command)
            .setCommandName("regtest/" + args[0])
            .execute(Arrays.copyOfRange(args, 1, args.length)));
  }

  /** Returns what to tell the user. */
  abstract String run() throws IOException;

  @Override
  public final Integer call() throws IOException {
    spec.commandLine().getOut().println(run());
    return 0;
  }

  private static Node node() throws IOException {
    return Node.from(LocalPeer.started());
  }

  @Command(
      description =
          "Start a throwaway node in the background: the one BITCOIND_EXE names, or bitcoind, or else an embedded one.")
  static final class Start extends NodeCommand {
    @Option(names = "--embedded", description = "Start the embedded node even if there is another.")
    private boolean embedded;

    @Override
    String run() throws IOException {
      String stop = Launcher.command("regtest/stop");
      checkState(Files.notExists(file), "a node was started already; '%s' ends it", stop);
      Optional<String> executable = NodeProcess.executable().filter(found -> !embedded);
      NodeProcess process =
          executable.isPresent()
              ? NodeProcess.start(executable.get(), true)
              : NodeProcess.startEmbedded(true);
      Node node = process.node();
      Properties properties = node.toProperties();
      properties.setProperty("pid", Long.toString(process.pid()));
      Files.createDirectories(file.toAbsolutePath().getParent());
      try (Writer writer = Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW)) {
        properties.store(writer, null);
      }
      String version = node.version();
      process.detach();
      return "Started %s on 127.0.0.1:%s. It runs until '%s'.%s"
          .formatted(
              version,
              node.peer().port(),
              stop,
              executable.isPresent()
                  ? ""
                  : "\nIt verifies signatures, but unlike bitcoind it applies no relay rules.");
    }
  }

  @Command(
      description =
          "Pay an address one coin for each amount, such as 0.01BTC or 5000sat, and mine a block.")
  static final class Fund extends NodeCommand {
    @Parameters(index = "0", paramLabel = "ADDRESS")
    private Address address;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "AMOUNT")
    private List<Coin> amounts;

    @Override
    String run() throws IOException {
      List<Payment> payments =
          amounts.stream().map(amount -> Cli.payment(address, amount)).toList();
      Node node = node();
      node.fund(payments);
      return "Funded " + address + " in block " + node.mine(1) + ".";
    }
  }

  @Command(description = "Mine blocks.")
  static final class Mine extends NodeCommand {
    @Parameters(paramLabel = "BLOCKS", defaultValue = "1", description = "Default: 1.")
    private int blocks;

    @Override
    String run() throws IOException {
      checkArgument(blocks > 0 && blocks <= 1000, "BLOCKS must be from 1 to 1000");
      return "The height is " + node().mine(blocks) + ".";
    }
  }

  @Command(description = "Stop the node and delete its chain.")
  static final class Stop extends NodeCommand {
    @Override
    String run() throws IOException {
      if (Files.notExists(file)) {
        return "No node is running.";
      }
      NodeProcess.stopDetached(
          Long.parseLong(LocalPeer.started().getProperty("pid")), node().rpc().directory());
      Files.delete(file);
      return "Stopped the node.";
    }
  }
}
