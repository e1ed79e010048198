package dev.coinpicker.examples.wallet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.LegacyAddress;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueueTest {
  private static final Address A = SegwitAddress.fromHash(BitcoinNetwork.REGTEST, new byte[20]);
  private static final Address B =
      LegacyAddress.fromPubKeyHash(BitcoinNetwork.REGTEST, new byte[20]);

  @TempDir Path folder;
  private final List<Transaction> published = new ArrayList<>();
  private final CoinPicker.Builder settings = CoinPicker.builder().algorithm("knapsack-leverage");
  private Path walletFile;

  @BeforeEach
  void fund() throws IOException {
    Context.propagate(new Context());
    OfflineWallet wallet = new OfflineWallet();
    wallet.receive(wallet.freshReceiveAddress(), 6, 500_000, 300_000, 120_000);
    walletFile = folder.resolve("test.wallet");
    wallet.saveToFile(walletFile.toFile());
  }

  private Path file(String text, Charset charset) throws IOException {
    return Files.writeString(
        folder.resolve("queue.csv"),
        text.replace("$A", A.toString()).replace("$B", B.toString()).replace("|", "\n"),
        charset);
  }

  /** Runs from the saved file, as after a restart, and fails once so many are published. */
  private String pay(String text, Batch batch, int failAt) throws Exception {
    return pay(text, batch, failAt, false);
  }

  private String pay(String text, Batch batch, int failAt, boolean dryRun) throws Exception {
    Context.propagate(new Context());
    Wallet wallet = Wallet.loadFromFile(walletFile.toFile(), new WalletSettings());
    Sender.Publisher publisher =
        tx -> {
          wallet.saveToFile(walletFile.toFile());
          published.add(tx);
          if (published.size() == failAt) {
            throw new IOException("connection lost");
          }
        };
    StringWriter out = new StringWriter();
    new QueueRun(
            new Sender(settings.build(), wallet, publisher),
            FeeRate.ofSatPerVb(10),
            new PrintWriter(out))
        .pay(QueueFile.read(file(text, UTF_8), null).entries(), batch, dryRun);
    return out.toString();
  }

  private List<Long> paidToA() {
    return published.stream()
        .flatMap(tx -> tx.getOutputs().stream())
        .filter(output -> output.getScriptPubKey().getToAddress(BitcoinNetwork.REGTEST).equals(A))
        .map(output -> output.getValue().value)
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "$A,1000 sat|$A,1000 @ needs a unit",
        "$A,1000 sat|$A,1,000 sat @ ambiguous",
        "$A;1000 sat|$A;1,000 BTC @ ambiguous",
        "address,BTC,note|$A,1,5 @ ambiguous",
        "$A,1000 sat|$A,100 sat @ dust",
        "$A,1000 sat|$A,-5000 sat @ cannot read",
        "$A,1000 sat|$A @ an address and an amount",
        "$A,1000 sat|#REF!,1000 sat @ spreadsheet",
        "$A,1000 sat|1111111111111111111114oLvT2,1000 sat @ not a regtest address"
      })
  void oneBadRowStopsTheWholeFile(String text, String cause) {
    String message =
        assertThrows(BadInputException.class, () -> pay(text, Batch.named("x"), 0)).getMessage();
    assertTrue(message.contains("queue.csv:2: ") && message.contains(cause), message);
    assertEquals(List.of(), published);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aRerunPaysNobodyTwice(int failAt) throws Exception {
    String queue = "$A,200000 sat|$A,7000 sat|$A,416700 sat|$A,7000 sat";
    assertThrows(IOException.class, () -> pay(queue, Batch.named("x"), failAt));
    pay(queue, Batch.named("x"), 0);
    pay(queue, Batch.named("x"), 0);
    assertEquals(List.of(7_000L, 7_000L, 200_000L, 416_700L), paidToA());
  }

  @Test
  void anEditedOrRenamedFileIsNotGuessedAt() throws Exception {
    Batch first = Batch.namedAfter(Path.of("may.csv"));
    pay("$A,7000 sat", first, 0);
    assertThrows(BadInputException.class, () -> pay("$A,8000 sat", first, 0));
    assertThrows(
        BadInputException.class,
        () -> pay("$A,7000 sat", Batch.namedAfter(Path.of("copy.csv")), 0));
    pay("$A,9000 sat|$A,7000 sat", first, 0);
    pay("$A,7000 sat", Batch.named("june"), 0);
    assertEquals(List.of(7_000L, 7_000L, 9_000L), paidToA());
  }

  @ParameterizedTest
  @CsvSource({
    "max-fee, 1 BTC, '$A,500000 sat|$A,300000 sat|$B,119800 sat', line 3",
    "max-fee, 1500 sat, '$A,7000 sat|$B,850000 sat', line 2",
    "max-inputs, 1, '$A,7000 sat|$B,850000 sat', line 2",
    "own-change, never, '$A,7000 sat|$A,7000 sat|$A,7000 sat|$A,7000 sat', line 4",
    "chain-limit, 1, '$A,7000 sat|$A,7000 sat|$A,7000 sat|$A,7000 sat', line 4"
  })
  void whatFailsMidwayFailsBeforeTheFirstSend(String key, String value, String queue, String line)
      throws Exception {
    settings.algorithm("fifo");
    Wallet wallet = Wallet.loadFromFile(walletFile.toFile());
    WalletSettings.of(wallet).set(key, value);
    wallet.saveToFile(walletFile.toFile());
    Batch batch = Batch.named("x");
    String dry = assertThrows(Exception.class, () -> pay(queue, batch, 0, true)).getMessage();
    assertTrue(dry.contains(line + " cannot be paid"), dry);
    assertEquals(dry, assertThrows(Exception.class, () -> pay(queue, batch, 0)).getMessage());
    assertEquals(List.of(), published);
  }

  @Test
  void aDryRunListsWhatTheRealRunPays() throws Exception {
    settings.algorithm("highest-value-first");
    String queue = "$A,600000 sat|$A,7000 sat";
    String dry = pay(queue, Batch.named("x"), 0, true);
    assertEquals(List.of(), published);
    pay(queue, Batch.named("x"), 0);
    assertEquals(List.of(2_100L, 1_410L), published.stream().map(tx -> tx.getFee().value).toList());
    assertTrue(
        dry.matches("(?s).* 600,000 +2,100 +2 +500000 \\+ 300000.* 7,000 +1,410 +1 +120000.*"),
        dry);
  }

  @Test
  void theWalletKnowsAllChangeOfALongQueue() throws Exception {
    settings.algorithm("highest-value-first").chainLimit(200).set("max-inputs", "1");
    pay("$A,600 sat|".repeat(150), Batch.named("x"), 0);
    long fees = published.stream().mapToLong(tx -> tx.getFee().value).sum();
    Wallet after = Wallet.loadFromFile(walletFile.toFile());
    assertEquals(920_000 - 150 * 600 - fees, after.getBalance(Wallet.BalanceType.ESTIMATED).value);
  }

  @Test
  void aQueueBeyondTheBalanceIsNotBegun() {
    assertThrows(
        InsufficientMoneyException.class, () -> pay("$A,7000 sat|$B,1 BTC", Batch.named("x"), 0));
    assertEquals(List.of(), published);
  }
}
