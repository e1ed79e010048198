package dev.coinpicker.examples.wallet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.WalletSettings;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.FeeRate;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.LegacyAddress;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.core.AbstractBlockChain;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueueTest {
  private static final Address A = SegwitAddress.fromHash(BitcoinNetwork.REGTEST, new byte[20]);
  private static final Address B =
      LegacyAddress.fromPubKeyHash(BitcoinNetwork.REGTEST, new byte[20]);

  private static final Batch MAY = Batch.namedAfter(Path.of("may.csv"));

  @TempDir Path folder;
  private final List<Transaction> published = new ArrayList<>();
  private final CoinPicker.Builder settings = CoinPicker.builder().algorithm("knapsack-leverage");
  private Path walletFile;
  private Transaction funding;
  private boolean together;

  @BeforeEach
  void fund() throws IOException {
    Context.propagate(new Context());
    OfflineWallet wallet = new OfflineWallet();
    funding = wallet.receive(wallet.freshReceiveAddress(), 6, 500_000, 300_000, 120_000);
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
    Ledger ledger = new Ledger(folder.resolve("queues.json"));
    Sender.Publisher publisher =
        tx -> {
          ledger.update(wallet);
          wallet.saveToFile(walletFile.toFile());
          published.add(tx);
          if (published.size() == failAt) {
            throw new IOException("connection lost");
          }
        };
    StringWriter out = new StringWriter();
    new QueueRun(
            new Sender(settings.build(), wallet, publisher),
            ledger,
            FeeRate.ofSatPerVb(10),
            together,
            new PrintWriter(out))
        .pay(QueueFile.read(file(text, UTF_8), new ColumnOptions()).entries(), batch, dryRun);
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
    assertEquals(List.of(2_090L, 1_410L), published.stream().map(tx -> tx.getFee().value).toList());
    assertTrue(
        dry.matches("(?s).* 600,000 +2,090 +2 +500000 \\+ 300000.* 7,000 +1,410 +1 +120000.*"),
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

  /** Runs another command on the saved wallet, keeping the ledger as its folder does. */
  private void command(ThrowingConsumer<Wallet> action) throws Throwable {
    Context.propagate(new Context());
    Wallet wallet = Wallet.loadFromFile(walletFile.toFile(), new WalletSettings());
    Ledger ledger = new Ledger(folder.resolve("queues.json"));
    ledger.update(wallet);
    action.accept(wallet);
    ledger.update(wallet);
    wallet.saveToFile(walletFile.toFile());
  }

  /** Confirms a copy without a memo, as a node sends it. */
  private static void mine(Wallet wallet, Transaction tx) {
    int height = Math.max(0, wallet.getLastBlockSeenHeight()) + 1;
    Block header =
        new Block(
            4, tx.getTxId(), tx.getTxId(), Instant.now(), Block.EASIEST_DIFFICULTY_TARGET, 0, null);
    StoredBlock block = new StoredBlock(header, BigInteger.ONE, height);
    wallet.receiveFromBlock(
        Transaction.read(ByteBuffer.wrap(tx.serialize())),
        block,
        AbstractBlockChain.NewBlockType.BEST_CHAIN,
        0);
    wallet.notifyNewBestBlock(block);
  }

  private void resetAndReplay(Transaction... chain) throws Throwable {
    command(Wallet::reset);
    command(wallet -> List.of(chain).forEach(tx -> mine(wallet, tx)));
  }

  private Transaction replace(Transaction tx, boolean cancel) throws Throwable {
    List<Transaction> made = new ArrayList<>();
    command(
        wallet -> {
          Transaction old = wallet.getTransaction(tx.getTxId());
          FeeRate rate = FeeRate.ofSatPerVb(30);
          CoinPicker picker = settings.build();
          made.add(
              wallet.sendCoinsOffline(
                  (cancel ? picker.cancel(wallet, old, rate) : picker.bumpFee(wallet, old, rate))
                      .request()));
        });
    return made.get(0);
  }

  private void assertStops(String cause, Executable pay) {
    int before = published.size();
    String message = assertThrows(RuntimeException.class, pay).getMessage();
    assertTrue(message.contains(cause), message);
    assertEquals(before, published.size());
  }

  private static boolean conflict(Transaction one, Transaction other) {
    return !Collections.disjoint(
        Lists.transform(one.getInputs(), TransactionInput::getOutpoint),
        Lists.transform(other.getInputs(), TransactionInput::getOutpoint));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theRecordOutlastsAReset(boolean inOne) throws Throwable {
    together = inOne;
    pay("$A,7000 sat|$A,7000 sat", MAY, 0);
    resetAndReplay(
        Lists.asList(funding, published.toArray(Transaction[]::new)).toArray(Transaction[]::new));
    assertTrue(
        pay("$A,7000 sat|$A,7000 sat|$A,9000 sat", MAY, 0)
            .contains("2 rows paid before, 1 to pay"));
    assertEquals(List.of(7_000L, 7_000L, 9_000L), paidToA());
  }

  @Test
  void onAnotherChainOnlyANewNamePaysAgain() throws Throwable {
    pay("$A,7000 sat", MAY, 0);
    command(Wallet::reset);
    command(
        wallet ->
            mine(wallet, new OfflineWallet().receive(wallet.freshReceiveAddress(), 1, 90_000)));
    assertStops("--batch", () -> pay("$A,7000 sat", MAY, 0));
    pay("$A,7000 sat", Batch.named("again"), 0);
    assertEquals(List.of(7_000L, 7_000L), paidToA());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aForgottenPaymentIsMadeAgainSoThatOnlyOneCanConfirm(boolean oldOneWins) throws Throwable {
    settings.algorithm("lowest-value-first");
    String queue = "$A,7000 sat|$A,8000 sat|$A,9000 sat";
    assertThrows(IOException.class, () -> pay(queue, MAY, 2));
    resetAndReplay(funding);
    settings.algorithm("highest-value-first");
    assertStops("in no row", () -> pay("$A,7500 sat", MAY, 0));
    pay(queue, MAY, 0);
    assertEquals(List.of(7_000L, 7_000L, 8_000L, 8_000L, 9_000L), paidToA());
    assertTrue(
        conflict(published.get(0), published.get(2))
            && conflict(published.get(1), published.get(2)));
    command(wallet -> mine(wallet, published.get(oldOneWins ? 0 : 2)));
    String rerun = pay(queue, MAY, 0);
    assertTrue(
        rerun.contains(oldOneWins ? "2 rows paid before, 1 to pay, 8000" : "3 rows paid before"),
        rerun);
  }

  @Test
  void aBumpCountsOnceAlsoAfterAReset() throws Throwable {
    settings.set("replaceable", "true");
    together = true;
    pay("$A,7000 sat|$B,8000 sat", MAY, 0);
    Transaction bump = replace(published.get(0), false);
    String longer = "$A,7000 sat|$B,8000 sat|$A,7000 sat";
    assertTrue(pay(longer, MAY, 0, true).contains("2 rows paid before, 1 to pay"));
    resetAndReplay(funding, bump);
    assertTrue(pay(longer, MAY, 0, true).contains("2 rows paid before, 1 to pay"));
  }

  @Test
  void anAbandonedBumpLeavesItsRowPaidAndAnAbandonedPaymentIsReplaced() throws Throwable {
    pay("$A,7000 sat", MAY, 0);
    Transaction bump = replace(published.get(0), false);
    command(wallet -> settings.build().abandon(wallet, bump));
    assertTrue(pay("$A,7000 sat", MAY, 0).contains("1 rows paid before, 0 to pay"));

    command(wallet -> settings.build().abandon(wallet, published.get(0)));
    settings.algorithm("highest-value-first");
    assertFalse(pay("$A,7000 sat", MAY, 0).contains("Warning"));
    assertTrue(conflict(published.get(0), published.get(1)) && conflict(bump, published.get(1)));
    assertTrue(pay("$A,7000 sat", MAY, 0).contains("1 rows paid before, 0 to pay"));
  }

  @Test
  void aRowThatCostsMoreThanItPaysGetsAWarning() throws Exception {
    String listed = pay("$A,7000 sat|$B,600 sat", MAY, 0, true);
    assertTrue(listed.contains("Warning for line 2: ") && !listed.contains("for line 1"), listed);
  }

  @Test
  void aCancelledRowIsOpenOnceTheCancellationConfirms() throws Throwable {
    settings.set("replaceable", "true");
    pay("$A,7000 sat", MAY, 0);
    Transaction cancellation = replace(published.get(0), true);
    assertStops("being cancelled", () -> pay("$A,7000 sat", MAY, 0));
    resetAndReplay(funding, cancellation);
    assertTrue(pay("$A,7000 sat", MAY, 0).contains("0 rows paid before, 1 to pay"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "March|address,sat,note|$A,7000,water",
        "April|address,sat,note|$A,7000,rent",
        "March|address,sat,note|$A,7000|$B,9000"
      })
  void theSamePaymentsWithOtherWordsNeedAName(String next) throws Exception {
    pay("March|address,sat,note|$A,7000,rent", MAY, 0);
    assertTrue(
        pay("March|note;address;BTC|rent;$A;0,00007", MAY, 0).contains("1 rows paid before"));
    assertStops("--batch", () -> pay(next, MAY, 0));
    pay(next, Batch.named("april"), 0);
    assertEquals(List.of(7_000L, 7_000L), paidToA());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 30})
  void theMemoOfAnEarlierReleaseCounts(int daysAgo) throws Throwable {
    Wallet old = Wallet.loadFromFile(walletFile.toFile());
    SendRequest request = SendRequest.to(A, Coin.valueOf(7_000));
    request.memo = "queue:may.csv";
    Transaction tx = old.sendCoinsOffline(request);
    tx.setUpdateTime(Instant.now().minus(Duration.ofDays(daysAgo)));
    old.saveToFile(walletFile.toFile());
    resetAndReplay(funding, tx);
    String queue = "$A,7000 sat,rent|$A,8000 sat";
    if (daysAgo > 0) {
      assertStops("--batch", () -> pay(queue, MAY, 0));
    }
    pay(queue, daysAgo > 0 ? Batch.named("may.csv") : MAY, 0);
    assertEquals(List.of(8_000L), paidToA());
  }

  @Test
  void togetherFillsEachTransactionAndResumes() throws Exception {
    together = true;
    settings.algorithm("highest-value-first").set("max-size", "1000");
    String queue = "$A,600 sat|".repeat(60);
    assertThrows(IOException.class, () -> pay(queue, MAY, 1));
    assertTrue(pay(queue, MAY, 0).contains("Paid line 29 to 56 in"));
    // 11 + 68 + 31 vB for the change leave room for 28 payments.
    assertEquals(List.of(29, 29, 5), published.stream().map(tx -> tx.getOutputs().size()).toList());
    assertEquals(Collections.nCopies(60, 600L), paidToA());
  }

  @Test
  void aDamagedRecordIsNotTakenForAnEmptyOne() throws Exception {
    pay("$A,7000 sat", MAY, 0);
    Files.writeString(folder.resolve("queues.json"), "");
    assertTrue(
        assertThrows(IOException.class, () -> pay("$A,7000 sat", MAY, 0))
            .getMessage()
            .contains("damaged"));
  }

  @Test
  void aQueueBeyondTheBalanceIsNotBegun() {
    assertThrows(
        InsufficientMoneyException.class, () -> pay("$A,7000 sat|$B,1 BTC", Batch.named("x"), 0));
    assertEquals(List.of(), published);
  }
}
