package dev.coinpicker.regtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.FeeCapException;
import dev.coinpicker.UnavailableMoneyException;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Units;
import java.io.BufferedReader;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.AddressParser;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's first program in a process of its own, and checks what its page says. */
class FirstPaymentTest {
  @TempDir Path folder;

  @Test
  void printsWhatThePageShowsOnTheEmbeddedNode() throws Exception {
    try (NodeProcess embedded = NodeProcess.startEmbedded(false)) {
      follow(embedded.node());
    }
  }

  @Test
  void printsWhatThePageShowsOnBitcoinCore() throws Exception {
    Node node = Chains.node();
    assumeTrue(node.peer().standInGenesis().isEmpty(), "a stock kit cannot follow litecoind");
    follow(node);
  }

  /** Does what the program tells its user to do. */
  private void follow(Node node) throws Exception {
    Snippet program = Snippet.containing("class FirstPayment");
    program.compile(folder);
    Path errors = folder.resolve("errors");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                // No log, as with the page's POM.
                "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
                "-Dslf4j.internal.verbosity=WARN",
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                "FirstPayment",
                Integer.toString(node.peer().port()))
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    CompletableFuture.delayedExecutor(3, TimeUnit.MINUTES).execute(process::destroyForcibly);
    List<String> printed = new ArrayList<>();
    try (BufferedReader out = process.inputReader(UTF_8)) {
      for (String line = out.readLine(); line != null; line = out.readLine()) {
        printed.add(line);
        List<String> words = Splitter.on(' ').splitToList(line);
        if (line.startsWith("Now run: regtest/fund")) {
          Address to = AddressParser.getDefault().parseAddress(words.get(3));
          node.fund(
              words.stream().skip(4).map(sum -> Payment.of(to, Units.parseAmount(sum))).toList());
          node.mine(1);
        } else if (line.startsWith("Sent")) {
          while (process.isAlive()
              && !node.rpc().call("getrawmempool").toString().contains(words.get(1))) {
            Thread.sleep(50);
          }
        } else if (line.equals("Now run: regtest/mine")) {
          node.mine(1);
        }
      }
      assertEquals(0, process.waitFor(), printed + Files.readString(errors));
    } finally {
      process.destroyForcibly();
    }
    String page = Files.readString(Path.of("..").resolve(program.page()));
    assertLinesMatch(
        Splitter.onPattern("```text\\R|\\R```\\R")
            .splitToStream(page)
            .filter(block -> block.startsWith("Connecting"))
            .flatMap(String::lines)
            .map(line -> Pattern.quote(line).replace("...", "\\E\\S+\\Q")),
        printed.stream());
  }

  @Test
  void plainLoadKeepsTheGuardsButAppliesThemOnlyToPreparedSends() throws Exception {
    CoinPicker picker = CoinPicker.builder().maxFee(Coin.valueOf(20_000)).build();
    File file = folder.resolve("first.wallet").toFile();
    try (Chain chain =
        new EmbeddedChain(
            () -> picker.walletFactory().create(BitcoinNetwork.REGTEST, SnippetScope.keys()))) {
      Wallet wallet = chain.wallet();
      chain.fund(ScriptType.P2WPKH, 1_000_000);
      WalletSettings.of(wallet).freeze(wallet.getUnspents().get(0).getOutPointFor());
      chain.fund(ScriptType.P2WPKH, 500_000);
      SendRequest held = Chains.request(400_000);
      picker.prepare(wallet, held).hold(Duration.ofDays(1));
      wallet.completeTx(held);
      chain.fund(ScriptType.P2WPKH, 200_000);
      wallet.saveToFile(file);
    }
    Wallet.loadFromFile(file).saveToFile(file);
    Wallet loaded = Wallet.loadFromFile(file, picker.walletFactory(), false, false);
    Wallet plain = Wallet.loadFromFile(file);

    assertThrows(UnavailableMoneyException.class, () -> loaded.completeTx(Chains.request(300_000)));
    SendRequest prepared = Chains.request(300_000);
    picker.prepare(plain, prepared);
    assertThrows(UnavailableMoneyException.class, () -> plain.completeTx(prepared));
    SendRequest unprepared = Chains.request(1_600_000);
    plain.completeTx(unprepared);
    assertEquals(3, unprepared.tx.getInputs().size(), "the frozen and the held coin too");

    CoinPicker other = CoinPicker.builder().build();
    SendRequest dear = Chains.request(loaded.freshReceiveAddress(), 50_000, 500_000);
    assertThrows(FeeCapException.class, () -> other.preview(loaded, dear));
    assertTrue(other.preview(plain, dear).fee().value > 20_000);
  }

  @Test
  void stockBitcoinjPaysWhatThePageSays() throws Exception {
    try (Chain chain = Chains.open(Chains.Kind.EMBEDDED)) {
      chain.fund(ScriptType.P2WPKH, 51_100, 200_000, 1_000_000);
      SendRequest request = Chains.request(50_000);
      chain.wallet().completeTx(request);
      assertEquals(Coin.CENT, request.tx.getInputSum());
      assertEquals(Coin.valueOf(1_410), request.tx.getFee());
    }
  }
}
