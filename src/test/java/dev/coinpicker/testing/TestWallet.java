package dev.coinpicker.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockingDetails;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.Plan;
import dev.coinpicker.PreparedSend;
import dev.coinpicker.internal.planning.Utxos;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Network;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.AbstractBlockChain;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcaster;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.UnreadableWalletException;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletProtobufSerializer;
import org.bitcoinj.wallet.WalletTransaction;

/** A real wallet that is funded and mined without a chain. */
public final class TestWallet {
  private static final AtomicLong COUNTER = new AtomicLong();

  static {
    Context.propagate(new Context());
  }

  public final Wallet wallet;

  public TestWallet() {
    this(BitcoinNetwork.REGTEST, WalletProtobufSerializer.WalletFactory.DEFAULT);
  }

  public TestWallet(Network network, WalletProtobufSerializer.WalletFactory factory) {
    this(
        factory.create(
            network,
            KeyChainGroup.builder(network).lookaheadSize(3).fromRandom(ScriptType.P2WPKH).build()));
  }

  public TestWallet(Wallet wallet) {
    this.wallet = wallet;
  }

  public static TestWallet dropIn(CoinPicker picker) {
    return new TestWallet(BitcoinNetwork.REGTEST, picker.walletFactory());
  }

  public static TestWallet with(long... values) {
    TestWallet funded = new TestWallet();
    funded.fund(values);
    return funded;
  }

  public static long[] repeat(int count, long value, long... others) {
    return LongStream.concat(LongStream.generate(() -> value).limit(count), Arrays.stream(others))
        .toArray();
  }

  public static CoinPicker.Builder using(String algorithm) {
    return CoinPicker.builder().algorithm(algorithm).seed(1);
  }

  public static List<Long> values(Plan plan) {
    return plan.inputs().stream().map(coin -> coin.value().value).sorted().toList();
  }

  public static Sha256Hash someHash() {
    return Sha256Hash.of(Longs.toByteArray(COUNTER.incrementAndGet()));
  }

  /** Adds confirmed P2WPKH coins on one address. */
  public List<TransactionOutput> fund(long... values) {
    return fund(wallet.freshReceiveAddress(), 6, values);
  }

  public List<TransactionOutput> fundLegacy(long... values) {
    return fund(wallet.freshReceiveAddress(ScriptType.P2PKH), 6, values);
  }

  public List<TransactionOutput> fund(Address address, int depth, long... values) {
    return fund(ScriptBuilder.createOutputScript(address), depth, values);
  }

  /**
   * Adds coins from strangers, pending at depth 0. bitcoinj is very slow to add many equal
   * siblings.
   */
  public List<TransactionOutput> fund(Script script, int depth, long... values) {
    List<TransactionOutput> coins = new ArrayList<>();
    Lists.partition(Longs.asList(values), 10)
        .forEach(part -> coins.addAll(receive(script, depth, part)));
    return coins;
  }

  private List<TransactionOutput> receive(Script script, int depth, List<Long> values) {
    Transaction tx = new Transaction();
    tx.addInput(someHash(), 0, ScriptBuilder.createEmpty());
    for (long value : values) {
      tx.addOutput(Coin.valueOf(value), script);
    }
    tx.getConfidence().setSource(TransactionConfidence.Source.NETWORK);
    if (depth == 0) {
      wallet.commitTx(tx);
    } else {
      tx.getConfidence().setAppearedAtChainHeight(1);
      tx.getConfidence().setDepthInBlocks(depth);
      wallet.addWalletTransaction(new WalletTransaction(WalletTransaction.Pool.UNSPENT, tx));
    }
    return tx.getOutputs();
  }

  /**
   * Returns a transaction that spends coins into outputs of the wallet's own, and pays the rest as
   * fee.
   */
  public Transaction spending(List<TransactionOutput> coins, long... values) {
    Transaction tx = new Transaction();
    coins.forEach(tx::addInput);
    for (long value : values) {
      tx.addOutput(Coin.valueOf(value), wallet.currentChangeAddress());
    }
    return tx;
  }

  /** Signs and commits a transaction made by hand. */
  public Transaction commit(Transaction tx) {
    wallet.signTransaction(SendRequest.forTx(tx));
    tx.getConfidence().setSource(TransactionConfidence.Source.SELF);
    wallet.commitTx(tx);
    return tx;
  }

  /** Returns the end of a new pending chain, each link of which pays 10 sat/vB or a little more. */
  public TransactionOutput chain(int length, long value) {
    TransactionOutput end = fund(value + 1_100L * length).get(0);
    for (int i = 0; i < length; i++) {
      end = commit(spending(List.of(end), end.getValue().value - 1_100)).getOutput(0);
    }
    return end;
  }

  /** Confirms everything pending. */
  public void mine() {
    List<Transaction> waiting = new ArrayList<>(wallet.getPendingTransactions());
    List<Transaction> parentsFirst = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Set<Sha256Hash> unplaced =
          waiting.stream().map(Transaction::getTxId).collect(Collectors.toSet());
      waiting.stream()
          .filter(
              tx ->
                  tx.getInputs().stream()
                      .noneMatch(input -> unplaced.contains(input.getOutpoint().hash())))
          .forEach(parentsFirst::add);
      waiting.removeAll(parentsFirst);
    }
    mine(parentsFirst.toArray(Transaction[]::new));
  }

  /** Confirms these transactions, which the wallet gets as it would from a peer. */
  public void mine(Transaction... txs) {
    block(txs);
  }

  /** The same, and returns their block. */
  public StoredBlock block(Transaction... txs) {
    StoredBlock block = receive(nextBlock(), AbstractBlockChain.NewBlockType.BEST_CHAIN, txs);
    wallet.notifyNewBestBlock(block);
    return block;
  }

  /** Puts a block of these transactions in the place of the last one, and returns it. */
  public StoredBlock reorganize(StoredBlock split, StoredBlock last, Transaction... txs) {
    StoredBlock block = new StoredBlock(nextBlock().getHeader(), BigInteger.TWO, last.getHeight());
    receive(block, AbstractBlockChain.NewBlockType.SIDE_CHAIN, txs);
    wallet.reorganize(split, Lists.newArrayList(last), Lists.newArrayList(block));
    return block;
  }

  private StoredBlock receive(
      StoredBlock block, AbstractBlockChain.NewBlockType type, Transaction... txs) {
    for (int position = 0; position < txs.length; position++) {
      wallet.receiveFromBlock(Txs.wire(txs[position]), block, type, position);
    }
    return block;
  }

  /** Hands over a pending transaction as a peer does. */
  public void relay(Transaction tx) {
    Transaction copy = Txs.wire(tx);
    copy.getConfidence().maybeSetSourceToNetwork();
    wallet.receivePending(copy, List.of());
  }

  /** Forgets all transactions, and finds the confirmed ones again as an SPV wallet does. */
  public void replay() {
    Transaction[] confirmed =
        wallet.getTransactions(false).stream()
            .filter(tx -> tx.getConfidence().getDepthInBlocks() > 0)
            .sorted(Comparator.comparing(tx -> -tx.getConfidence().getDepthInBlocks()))
            .map(Txs::stripped)
            .toArray(Transaction[]::new);
    wallet.reset();
    Context.propagate(new Context());
    mine(confirmed);
  }

  /** Returns a wallet with the same seed and confirmed coins, as another device has it. */
  public TestWallet twin(WalletProtobufSerializer.WalletFactory factory) {
    Transaction[] confirmed =
        wallet.getTransactions(false).stream()
            .filter(tx -> tx.getConfidence().getDepthInBlocks() > 0)
            .toArray(Transaction[]::new);
    Context.propagate(new Context());
    TestWallet twin =
        new TestWallet(
            factory.create(
                wallet.network(),
                KeyChainGroup.builder(wallet.network())
                    .lookaheadSize(10)
                    .fromSeed(wallet.getKeyChainSeed(), ScriptType.P2WPKH)
                    .build()));
    twin.wallet.getBloomFilterElementCount(); // Derives the keys ahead, as a PeerGroup would.
    twin.mine(confirmed);
    return twin;
  }

  public long estimated() {
    assertTrue(wallet.isConsistent());
    return wallet.getBalance(Wallet.BalanceType.ESTIMATED).value;
  }

  public Set<Transaction> pending() {
    return Set.copyOf(wallet.getPendingTransactions());
  }

  /** Returns what the wallet sends out when it joins a {@code PeerGroup}. */
  public Set<Transaction> rebroadcast() {
    TransactionBroadcaster peers = mock(TransactionBroadcaster.class);
    wallet.setTransactionBroadcaster(peers);
    wallet.setTransactionBroadcaster(null);
    return mockingDetails(peers).getInvocations().stream()
        .map(call -> call.<Transaction>getArgument(0))
        .collect(Collectors.toSet());
  }

  public StoredBlock nextBlock() {
    Block header =
        new Block(
            4, someHash(), someHash(), Instant.now(), Block.EASIEST_DIFFICULTY_TARGET, 0, null);
    return new StoredBlock(
        header, BigInteger.ONE, Math.max(1, wallet.getLastBlockSeenHeight()) + 1);
  }

  public Address stranger() {
    return SegwitAddress.fromHash(wallet.network(), Arrays.copyOf(someHash().getBytes(), 20));
  }

  public Address taproot() {
    return SegwitAddress.fromProgram(wallet.network(), 1, someHash().getBytes());
  }

  /** Returns a request at 10 sat/vB. */
  public SendRequest pay(long amount) {
    return pay(amount, 10_000);
  }

  public SendRequest pay(long amount, long satPerKvB) {
    SendRequest request = SendRequest.to(stranger(), Coin.valueOf(amount));
    request.feePerKb = Coin.valueOf(satPerKvB);
    return request;
  }

  public SendRequest sweep() {
    SendRequest request = pay(0);
    request.emptyWallet = true;
    return request;
  }

  /** Completes a request and checks that the transaction is the one previewed. */
  public Plan complete(CoinPicker picker, SendRequest request) throws InsufficientMoneyException {
    Plan preview = picker.preview(wallet, request);
    picker.prepare(wallet, request);
    request.shuffleOutputs = false;
    wallet.completeTx(request);

    Transaction tx = request.tx;
    assertEquals(
        preview.inputs().stream().map(Utxos::outPoint).toList(),
        tx.getInputs().stream().map(TransactionInput::getOutpoint).toList());
    assertEquals(
        Stream.concat(preview.outputs().stream(), preview.changes().stream()).toList(),
        tx.getOutputs().stream().map(TransactionOutput::getValue).toList());
    assertEquals(preview.fee(), tx.getFee());
    assertTrue(
        tx.getFee().value * 1000 >= request.feePerKb.value * tx.getVsize(), "meets the rate");
    for (int i = 0; request.signInputs && i < Math.min(3, tx.getInputs().size()); i++) {
      tx.getInput(i).verify(tx.getInput(i).getConnectedOutput());
    }
    return preview;
  }

  /** Sends what is prepared, checking it against its preview. */
  public Transaction send(PreparedSend prepared) throws InsufficientMoneyException {
    Plan preview = prepared.preview();
    Transaction tx = wallet.sendCoinsOffline(prepared.request());
    assertEquals(
        preview.inputs().stream().map(Utxos::outPoint).toList(),
        tx.getInputs().stream().map(TransactionInput::getOutpoint).toList());
    assertEquals(preview.fee(), tx.getFee());
    assertEquals(
        Stream.concat(preview.outputs().stream(), preview.changes().stream()).sorted().toList(),
        tx.getOutputs().stream().map(TransactionOutput::getValue).sorted().toList());
    return tx;
  }

  /** Returns what a transaction pays to others. */
  public List<Long> paid(Transaction tx) {
    return tx.getOutputs().stream()
        .filter(output -> !output.isMine(wallet))
        .map(output -> output.getValue().value)
        .sorted()
        .toList();
  }

  public Plan send(CoinPicker picker, SendRequest request) throws InsufficientMoneyException {
    Plan plan = complete(picker, request);
    wallet.commitTx(request.tx);
    return plan;
  }

  /** Checks that preview and send fail alike and leave the request as it was. */
  public <E extends Exception> E refused(Class<E> type, CoinPicker picker, SendRequest request) {
    byte[] before = request.tx.serialize();
    E previewed = assertThrows(type, () -> picker.preview(wallet, request));
    E sent =
        assertThrows(
            type, () -> wallet.sendCoinsOffline(picker.prepare(wallet, request).request()));
    // A public subclass would mean something else to the caller.
    assertTrue(
        sent.getClass() == type || !Modifier.isPublic(sent.getClass().getModifiers()),
        sent.toString());
    assertEquals(previewed.toString(), sent.toString());
    assertNotNull(sent.getMessage());
    assertArrayEquals(before, request.tx.serialize());
    return sent;
  }

  public byte[] save() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    wallet.saveToFileStream(bytes);
    return bytes.toByteArray();
  }

  public static TestWallet load(byte[] file, WalletProtobufSerializer.WalletFactory factory)
      throws UnreadableWalletException {
    return new TestWallet(
        Wallet.loadFromFileStream(new ByteArrayInputStream(file), factory, false, false));
  }
}
