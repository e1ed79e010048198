package dev.coinpicker.regtest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.examples.simulator.SimulateCommand;
import dev.coinpicker.examples.wallet.WalletCommand;
import dev.coinpicker.model.Payment;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.AddressParser;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example wallet and the node commands, each call in a process of its own. */
class ExampleWalletTest {
  private static final String NODE_FILE = "regtest/run/node.properties";

  @TempDir Path home;

  private Properties started() throws IOException {
    Properties started = new Properties();
    started.load(new StringReader(Files.readString(home.resolve(NODE_FILE))));
    return started;
  }

  @BeforeEach
  void startNode() throws Exception {
    Chains.executable();
    Files.copy(
        Path.of("../examples/wallet.properties"),
        Files.createDirectories(home.resolve("examples")).resolve("wallet.properties"));
    node("start");
  }

  @AfterEach
  void stopNode() throws Exception {
    if (Files.exists(home.resolve(NODE_FILE))) {
      Path directory = Node.from(started()).rpc().directory();
      node("stop");
      assertFalse(Files.exists(directory));
    }
  }

  private Process launch(Class<?> main, String... args) throws IOException {
    List<String> command =
        Lists.newArrayList(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Dcoinpicker.home=" + home,
            "-cp",
            System.getProperty("java.class.path"),
            main.getName());
    command.addAll(List.of(args));
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  private String run(int status, Class<?> main, String... args) throws Exception {
    Process process = launch(main, args);
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(status, process.waitFor(), text);
    return text;
  }

  private void node(String... args) throws Exception {
    run(0, NodeCommand.class, args);
  }

  private String wallet(int status, String... args) throws Exception {
    return run(status, WalletCommand.class, args);
  }

  private static void assertHas(String regex, String text) {
    assertTrue(Pattern.compile(regex).matcher(text).find(), text);
  }

  @Test
  void everydayUse() throws Exception {
    String stranger = OfflineWallet.STRANGER.toString();
    node("fund", wallet(0, "address").strip(), "51100sat", "0.002BTC", "0.01BTC");
    String largest =
        wallet(0, "coins").lines().skip(1).findFirst().orElseThrow().replaceAll(" .*", "");
    assertHas("Froze " + largest, wallet(0, "freeze", largest));
    assertHas("total +1,251,100\\s+spendable at 10 sat/vB +251,100", wallet(0, "balance"));
    assertHas("1000000 sat is frozen", wallet(1, "send", stranger, "500000sat"));
    assertHas("branch-and-bound +1 +110 +1,100 +0", wallet(0, "compare", stranger, "50000sat"));
    assertHas("nothing was sent", wallet(0, "send", stranger, "50000sat", "--dry-run"));
    assertHas("(?s)fee +1,100.*Sent", wallet(0, "send", stranger, "50000sat"));
    wallet(0, "unfreeze", largest);
    assertHas(
        "(?s)by fifo.*fee +430",
        wallet(
            0,
            "send",
            stranger,
            "1000sat",
            stranger,
            "2000sat",
            "--algorithm=fifo",
            "--fee-rate=2.5sat/vB"));
    node("mine");
    assertHas("payment +1,194,790", wallet(0, "sweep", stranger));
    node("mine");
    assertHas("total +0", wallet(0, "balance"));

    node("stop");
    assertHas("regtest/start", wallet(1, "balance"));
    node("start");
    assertHas("reset", wallet(1, "balance"));
    wallet(0, "reset");
    node("fund", wallet(0, "address", "--legacy").strip(), "7000sat");
    assertHas("total +7,000", wallet(0, "balance"));
  }

  @Test
  void aPaymentWithPendingAncestorsIsSeenAtTheFirstLook() throws Exception {
    Address own =
        AddressParser.getDefault(BitcoinNetwork.REGTEST).parseAddress(wallet(0, "address").strip());
    Node node = Node.from(started());
    Coin value = Coin.COIN;
    node.fund(List.of(Payment.of(Faucet.SCRIPT.program(), value)));
    Sha256Hash last =
        Sha256Hash.wrap(node.rpc().call("getrawmempool").getAsJsonArray().getAsString());
    for (int left = 20; left >= 0; left--) {
      Faucet.Reward coin = new Faucet.Reward(new TransactionOutPoint(0, last), value);
      value = value.subtract(Coin.CENT);
      Payment payment =
          left > 0 ? Payment.of(Faucet.SCRIPT.program(), value) : Payment.of(own, value);
      Transaction tx = Faucet.pay(List.of(payment), List.of(coin));
      node.rpc().call("sendrawtransaction", HexFormat.of().formatHex(tx.serialize()), 0);
      last = tx.getTxId();
    }
    assertHas(last + " +\\+?79,000,000 .*pending", wallet(0, "history"));
  }

  private static String txId(String text) {
    return Pattern.compile("(?:Sent| in) ([0-9a-f]{64})")
        .matcher(text)
        .results()
        .reduce((first, last) -> last)
        .orElseThrow()
        .group(1);
  }

  @Test
  void afterTheSend() throws Exception {
    node("fund", wallet(0, "address").strip(), "0.01BTC", "9000sat", "8000sat", "7000sat");
    String queue =
        Files.writeString(home.resolve("queue.csv"), OfflineWallet.STRANGER + ",100000 sat")
            .toString();
    String stuck = txId(wallet(0, "pay", queue, "--fee-rate=1sat/vB"));
    assertHas(
        "(?s)fee +705.*nothing was sent",
        wallet(0, "bump", stuck, "--fee-rate=5sat/vB", "--dry-run"));
    String bump = txId(wallet(0, "bump", stuck, "--fee-rate=5sat/vB"));
    assertHas("1 rows paid before, 0 to pay", wallet(0, "pay", queue));
    assertHas(
        "(?s)"
            + stuck
            + " +-100,141 +141 +1\\S* sat/vB +replaced by.*"
            + bump
            + " +-100,705 +705 +5\\S* sat/vB +pending",
        wallet(0, "history"));
    assertHas("of it for parents", wallet(0, "speed-up", bump, "--fee-rate=8sat/vB"));
    assertHas("may still confirm", wallet(0, "cancel", bump));
    assertHas("being cancelled", wallet(1, "pay", queue));
    node("mine");
    assertHas("0 rows paid before, 1 to pay", wallet(0, "pay", queue, "--dry-run"));
    assertHas(
        "(?s)fee +246.*expected saving +1,114.*Sent",
        wallet(0, "consolidate", "--fee-rate=1sat/vB", "--budget=300sat"));
  }

  /** Has the node count a transaction as paying so many satoshis more than it does. */
  private void prioritise(String txId, long satoshis) throws IOException {
    Node.from(started()).rpc().call("prioritisetransaction", txId, 0, satoshis);
  }

  @Test
  void aReplacementThatTheNodeRefusesIsAbandoned() throws Exception {
    node("fund", wallet(0, "address").strip(), "0.01BTC");
    String sent = txId(wallet(0, "send", OfflineWallet.STRANGER.toString(), "50000sat"));
    assertHas("the node holds .*'cancel'", wallet(1, "abandon", sent.substring(0, 8)));
    prioritise(sent, 100_000);
    assertHas("abandoned, and " + sent, wallet(1, "bump", sent, "--fee-rate=20sat/vB"));
    assertHas("abandoned, and " + sent, wallet(1, "cancel", sent, "--fee-rate=20sat/vB"));
    assertHas(sent + " .* pending", wallet(0, "history"));
    node("mine");
    assertHas("total +948,590", wallet(0, "balance"));
    assertHas("not a pending send", wallet(2, "abandon", sent));
  }

  @Test
  void abandonFreesTheCoinsOfARefusedPayment() throws Exception {
    node("fund", wallet(0, "address").strip(), "0.01BTC");
    wallet(0, "balance");
    // As after a kill between the save and the broadcast, so that the node can be told first.
    Context.propagate(new Context());
    File file = home.resolve("examples/data/regtest.wallet").toFile();
    Wallet saved = Wallet.loadFromFile(file, new WalletSettings());
    SendRequest request = SendRequest.to(OfflineWallet.STRANGER, Coin.valueOf(50_000));
    String refused = saved.sendCoinsOffline(request).getTxId().toString();
    saved.saveToFile(file);
    prioritise(refused, -100_000);

    assertHas("Abandoned " + refused, wallet(0, "abandon", refused));
    assertHas("total +1,000,000", wallet(0, "balance"));
    assertHas("payment +998,900(?s).*Sent", wallet(0, "sweep", OfflineWallet.STRANGER.toString()));
  }

  @Test
  void anExactFeeIsPaidAndAWarningIsPrintedOnce() throws Exception {
    String stranger = OfflineWallet.STRANGER.toString();
    node("fund", wallet(0, "address").strip(), "0.01BTC");
    assertHas(
        "not both", wallet(2, "send", stranger, "900sat", "--fee=1234sat", "--fee-rate=2sat/vB"));
    assertHas("relay", wallet(2, "send", stranger, "900sat", "--fee=5sat"));
    String sent = wallet(0, "send", stranger, "900sat", "--fee=1234sat");
    assertHas("Warning: .*1234", sent);
    assertFalse(Pattern.compile("Note: .*1234").matcher(sent).find(), sent);
    assertHas(txId(sent) + " +-2,134 +1,234 ", wallet(0, "history"));
  }

  @Test
  void ratesStayRightAfterAReplayHasLostTheWitnesses() throws Exception {
    node("fund", wallet(0, "address").strip(), "0.01BTC");
    String sent = txId(wallet(0, "send", OfflineWallet.STRANGER.toString(), "50000sat"));
    node("mine");
    wallet(0, "reset");
    assertHas(sent + " +-51,410 +1,410 +10 sat/vB +confirmed", wallet(0, "history"));

    Path file = home.resolve("examples/data/regtest.wallet");
    assertHas(
        "bitcoinj-default +1,410 ",
        run(0, SimulateCommand.class, "--wallet=" + file, "--algorithms=bitcoinj-default"));
  }

  @Test
  void aQueuePaidTogetherStaysPaidAfterABumpAndAReset() throws Exception {
    node("fund", wallet(0, "address").strip(), "0.01BTC");
    String queue =
        Files.writeString(
                home.resolve("queue.csv"), (OfflineWallet.STRANGER + ",9000 sat\n").repeat(30))
            .toString();
    String paid = wallet(0, "pay", queue, "--together", "--fee-rate=1sat/vB");
    assertHas("Paid line 1 to 30 in", paid);
    wallet(0, "reset");
    wallet(0, "bump", txId(paid), "--fee-rate=5sat/vB");
    node("mine");
    wallet(0, "reset");
    assertHas("30 rows paid before, 0 to pay", wallet(0, "pay", queue));
  }

  @Test
  void aKilledQueuePaysNobodyTwice() throws Exception {
    node("fund", wallet(0, "address").strip(), "0.01BTC", "0.02BTC");
    List<Long> amounts = LongStream.range(0, 20).map(i -> 10_000 + i % 15).boxed().toList();
    String queue =
        Files.write(
                home.resolve("queue.csv"),
                Lists.transform(amounts, amount -> OfflineWallet.STRANGER + "," + amount + " sat"))
            .toString();
    assertHas("(?m)^ +20 +bcrt\\w+ +10,004 +[\\d,]+ +\\d", wallet(0, "pay", queue, "--dry-run"));
    for (int kills = 0; kills < 2; kills++) {
      Process process = launch(WalletCommand.class, "pay", queue);
      assertEquals(
          2,
          process
              .inputReader(UTF_8)
              .lines()
              .filter(line -> line.startsWith("Paid"))
              .limit(2)
              .count());
      process.destroyForcibly().waitFor();
    }
    assertHas("[1-9]\\d* rows paid before, [1-9]\\d* to pay", wallet(0, "pay", queue));
    wallet(0, "reset");
    assertHas("20 rows paid before, 0 to pay", wallet(0, "pay", queue));
    node("mine");
    assertHas("20 rows paid before, 0 to pay", wallet(0, "pay", queue));

    String script =
        HexFormat.of()
            .formatHex(ScriptBuilder.createOutputScript(OfflineWallet.STRANGER).program());
    JsonObject received =
        Node.from(started())
            .rpc()
            .call("scantxoutset", "start", List.of("raw(" + script + ")"))
            .getAsJsonObject();
    assertEquals(20, received.getAsJsonArray("unspents").size());
    assertEquals(
        amounts.stream().mapToLong(Long::longValue).sum(),
        Coin.ofBtc(received.get("total_amount").getAsBigDecimal()).value);
  }
}
