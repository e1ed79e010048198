package dev.coinpicker.examples.wallet;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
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
import org.bitcoinj.base.Coin;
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

  private List<Payment> read(String text, Charset charset) throws IOException {
    return QueueFile.read(file(text, charset)).stream().map(QueueFile.Entry::payment).toList();
  }

  /** Runs from the saved file, as after a restart, and fails once so many are published. */
  private void pay(String text, Batch batch, int failAt) throws Exception {
    Context.propagate(new Context());
    Wallet wallet = Wallet.loadFromFile(walletFile.toFile());
    Sender.Publisher publisher =
        tx -> {
          wallet.saveToFile(walletFile.toFile());
          published.add(tx);
          if (published.size() == failAt) {
            throw new IOException("connection lost");
          }
        };
    CoinPicker picker = CoinPicker.builder().algorithm("knapsack-leverage").build();
    new QueueRun(
            new Sender(picker, wallet, publisher),
            FeeRate.ofSatPerVb(10),
            new PrintWriter(new StringWriter()))
        .pay(QueueFile.read(file(text, UTF_8)), batch, false);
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
  @ValueSource(
      strings = {
        "$A,0.0015 BTC|$B,5000 sat",
        "\uFEFF$A , 0.0015 btc \r|\r|$B,5000SAT,rent\r|",
        "Address;Amount|$A;0,0015 BTC|$B;5000 sat",
        "Name,Amount (sat),Address|\"Shop, Ltd\",150000,$A|,5000,$B",
        "Payments|address\tamount_btc|$A\t0.0015|$B\t5E-05",
        "$A,0.0015 BTC,rent; May|$B,5000 sat"
      })
  void readsFilesAsPeopleSaveThem(String text) throws Exception {
    List<Payment> expected =
        List.of(Payment.of(A, Coin.valueOf(150_000)), Payment.of(B, Coin.valueOf(5_000)));
    assertEquals(expected, read(text, UTF_8));
    assertEquals(expected, read(text, UTF_16LE));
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

  @Test
  void aQueueBeyondTheBalanceIsNotBegun() {
    assertThrows(
        InsufficientMoneyException.class, () -> pay("$A,7000 sat|$B,1 BTC", Batch.named("x"), 0));
    assertEquals(List.of(), published);
  }
}
