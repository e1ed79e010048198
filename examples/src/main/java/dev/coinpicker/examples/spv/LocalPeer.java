package dev.coinpicker.examples.spv;

import static com.google.common.base.Preconditions.checkArgument;

import dev.coinpicker.examples.common.Launcher;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Properties;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.NetworkParameters;
import org.bitcoinj.params.RegTestParams;

/**
 * A regtest node on this machine.
 *
 * @param chainId tells one throwaway chain from the next; empty if unknown
 * @param standInGenesis the header of block 0 if the node is a {@link StandIn}; otherwise empty
 */
public record LocalPeer(int port, String chainId, String standInGenesis) {
  public LocalPeer {
    checkArgument(port > 0 && port < 65_536, "%s is not a port", port);
  }

  /** Returns where the {@code start} command describes its node. */
  public static Path file() {
    return Launcher.file("regtest/run/node.properties", "node.properties");
  }

  /** Reads what the {@code start} command wrote. */
  public static Properties started() throws IOException {
    Properties properties = new Properties();
    try (Reader reader = Files.newBufferedReader(file())) {
      properties.load(reader);
    } catch (NoSuchFileException e) {
      throw new IOException(
          "no node is running; start one with '" + Launcher.command("regtest/start") + "'", e);
    }
    return properties;
  }

  public static LocalPeer from(Properties properties) {
    return new LocalPeer(
        Integer.parseInt(properties.getProperty("port", "0")),
        properties.getProperty("chain-id", ""),
        properties.getProperty("stand-in-genesis", ""));
  }

  public Properties toProperties() {
    Properties properties = new Properties();
    properties.setProperty("port", Integer.toString(port));
    properties.setProperty("chain-id", chainId);
    properties.setProperty("stand-in-genesis", standInGenesis);
    return properties;
  }

  public NetworkParameters params() {
    return standInGenesis.isEmpty() ? RegTestParams.get() : StandIn.params(standInGenesis);
  }

  /** Returns the context to propagate before a wallet for this node is made or loaded. */
  public Context context() {
    return standInGenesis.isEmpty() ? new Context() : StandIn.context();
  }
}
