package dev.coinpicker.regtest;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.coinpicker.examples.spv.LocalPeer;
import dev.coinpicker.examples.spv.StandIn;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Starts and stops a throwaway node. */
final class NodeProcess implements AutoCloseable {
  private static final String DIRECTORY_PREFIX = "coinpicker-node";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Ends the node when our end of its input closes, which happens even if we are killed. */
  private static final String TETHER =
      "exec 3<&0; (read -r _ <&3; kill $$ 2>/dev/null) & exec \"$@\"";

  /** Where there is none, the node still ends with us unless we are killed. */
  private static final String SHELL = "/bin/sh";

  private final Process process;
  private final Path directory;
  private final Thread onExit = new Thread(this::stop);
  private @Nullable Node node;

  private NodeProcess(List<String> command, Path directory) throws IOException {
    this.directory = directory;
    ProcessBuilder builder = new ProcessBuilder(command);
    // For the embedded node. As an argument it could push the folder out of what stopDetached sees.
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    process =
        builder
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("output").toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** Returns the program that {@code BITCOIND_EXE} names, or else {@code bitcoind} on the PATH. */
  static Optional<String> executable() {
    String named = System.getenv("BITCOIND_EXE");
    if (!Strings.isNullOrEmpty(named)) {
      return Optional.of(named);
    }
    return Splitter.on(File.pathSeparator)
        .omitEmptyStrings()
        .splitToStream(Strings.nullToEmpty(System.getenv("PATH")))
        .map(folder -> Path.of(folder, "bitcoind"))
        .filter(Files::isExecutable)
        .map(Path::toString)
        .findFirst();
  }

  /**
   * Returns once the node answers and its faucet has money.
   *
   * @param lasting whether it may be left running with {@link #detach()}
   */
  static NodeProcess start(String executable, boolean lasting) throws IOException {
    return start(
        lasting,
        (directory, ports, command) -> {
          boolean standIn = StandIn.isOne(version(executable, directory));
          Path conf =
              Files.write(
                  directory.resolve("node.conf"),
                  Resources.toByteArray(Resources.getResource(NodeProcess.class, "node.conf")));
          command.addAll(
              List.of(
                  executable,
                  "-datadir=" + directory,
                  "-conf=" + conf,
                  "-printtoconsole=0",
                  "-bind=127.0.0.1:" + ports[0],
                  "-port=" + ports[0],
                  // Without this, some versions listen on a fixed port for Tor.
                  "-bind=127.0.0.1:" + ports[2] + "=onion",
                  "-rpcport=" + ports[1]));
          command.addAll(standIn ? StandIn.FLAGS : List.of());
          return standIn;
        });
  }

  private static NodeProcess start(boolean lasting, Program program) throws IOException {
    Path directory = Files.createTempDirectory(DIRECTORY_PREFIX);
    NodeProcess started = null;
    try {
      int[] ports = freePorts();
      List<String> command =
          new ArrayList<>(
              lasting || !Files.isExecutable(Path.of(SHELL))
                  ? List.of()
                  : List.of(SHELL, "-c", TETHER, "sh"));
      boolean standIn = program.appendTo(directory, ports, command);
      started = new NodeProcess(command, directory);
      started.awaitReady(ports[0], new Rpc(ports[1], directory), standIn);
      return started;
    } catch (IOException | RuntimeException e) {
      if (started != null) {
        started.close();
      }
      delete(directory);
      throw e;
    }
  }

  /** Starts an {@link EmbeddedNode} in the same way. */
  static NodeProcess startEmbedded(boolean lasting) throws IOException {
    return start(
        lasting,
        (directory, ports, command) -> {
          command.addAll(
              List.of(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  EmbeddedNode.class.getName(),
                  "-datadir=" + directory,
                  Integer.toString(ports[0]),
                  Integer.toString(ports[1])));
          return false;
        });
  }

  private interface Program {
    /** Adds its command line, and returns whether it is a {@link StandIn}. */
    boolean appendTo(Path directory, int[] ports, List<String> command) throws IOException;
  }

  private static String version(String executable, Path directory) throws IOException {
    try (InputStream out =
        new ProcessBuilder(executable, "-datadir=" + directory, "-version")
            .redirectErrorStream(true)
            .start()
            .getInputStream()) {
      return new String(out.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new IOException("cannot run the node '" + executable + "'; check BITCOIND_EXE", e);
    }
  }

  private static int[] freePorts() throws IOException {
    try (ServerSocket p2p = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket rpc = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ServerSocket onion = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return new int[] {p2p.getLocalPort(), rpc.getLocalPort(), onion.getLocalPort()};
    }
  }

  private void awaitReady(int port, Rpc rpc, boolean standIn) throws IOException {
    Instant deadline = Instant.now().plus(PATIENCE);
    String genesis = null;
    while (genesis == null) {
      try {
        rpc.call("getblockcount");
        genesis =
            standIn
                ? rpc.call("getblockheader", rpc.call("getblockhash", 0), false).getAsString()
                : "";
      } catch (IOException notYet) {
        if (!process.isAlive() || Instant.now().isAfter(deadline)) {
          throw new IOException(
              (process.isAlive()
                      ? "the node does not answer. "
                      : "the node ended with status " + process.exitValue() + ". ")
                  + Files.readString(directory.resolve("output")).strip(),
              notYet);
        }
        Uninterruptibles.sleepUninterruptibly(100, TimeUnit.MILLISECONDS);
      }
    }
    node = new Node(new LocalPeer(port, UUID.randomUUID().toString(), genesis), rpc);
    node.mine(Faucet.MATURITY + 20);
  }

  Node node() {
    return requireNonNull(node);
  }

  long pid() {
    return process.pid();
  }

  /** Leaves the node running after we exit. */
  void detach() {
    Runtime.getRuntime().removeShutdownHook(onExit);
  }

  /** Stops a node that was left running, unless its id has passed to another process. */
  static void stopDetached(long pid, Path directory) throws IOException {
    checkArgument(
        String.valueOf(directory.getFileName()).startsWith(DIRECTORY_PREFIX),
        "%s is not a throwaway node's directory",
        directory);
    ProcessHandle.of(pid)
        .filter(handle -> handle.info().commandLine().orElse("").contains("-datadir=" + directory))
        .ifPresent(NodeProcess::end);
    delete(directory);
  }

  private static void end(ProcessHandle handle) {
    // Its chain is thrown away, and an orderly shutdown would wait for idle RPC connections.
    handle.destroyForcibly();
    // A process that has ended but that nobody has reaped is still "alive", without a command.
    while (handle.isAlive() && handle.info().command().isPresent()) {

      Uninterruptibles.sleepUninterruptibly(50, TimeUnit.MILLISECONDS);
    }
  }

  private static void delete(Path directory) throws IOException {
    if (Files.exists(directory)) {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private void stop() {
    end(process.toHandle());
    try {
      delete(directory);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(onExit);
    stop();
  }
}
