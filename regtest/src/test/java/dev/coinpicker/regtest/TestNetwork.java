package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.BlockChain;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptOpCodes;
import org.bitcoinj.store.BlockStoreException;
import org.bitcoinj.store.MemoryBlockStore;
import org.bitcoinj.wallet.Wallet;

/**
 * A node of its own, driven over RPC so that a test decides what each block holds, and the chain
 * that wallets follow it by.
 */
final class TestNetwork implements AutoCloseable {
  private static final String MINER =
      "raw(" + HexFormat.of().formatHex(Faucet.SCRIPT.program()) + ")";

  final Node node;
  final boolean isCore;
  private final NodeProcess process;
  private final BlockChain chain;
  private final Map<Sha256Hash, Block> blocks = new HashMap<>();
  private final Deque<TransactionOutput> strangersCoins = new ArrayDeque<>();

  /** Goes into each coinbase, or a block that replaces an empty one would be the same block. */
  private int blocksMade;

  /** Null if it may have changed. */
  private NodeMempool mempool;

  TestNetwork() throws Exception {
    process = NodeProcess.start(Chains.executable(), false);
    node = process.node();
    isCore = node.peer().standInGenesis().isEmpty();
    Context.propagate(node.peer().context());
    // Only the constructor that takes a wallet takes a stand-in's parameters.
    chain =
        new BlockChain(
            node.peer().params(),
            Demo.newWallet(),
            new MemoryBlockStore(node.peer().params().getGenesisBlock()));
    follow();
  }

  /** Makes or loads a wallet as a new process would, and lets it follow the chain. */
  Wallet start(Callable<Wallet> maker) throws Exception {
    Context.propagate(node.peer().context());
    return join(maker.call());
  }

  /** Lets a wallet of the current process follow the chain. */
  Wallet join(Wallet wallet) {
    StoredBlock head = chain.getChainHead();
    wallet.setLastBlockSeenHash(head.getHeader().getHash());
    wallet.setLastBlockSeenHeight(head.getHeight());
    chain.addWallet(wallet);
    return wallet;
  }

  void stop(Wallet wallet) {
    chain.removeWallet(wallet);
  }

  JsonElement call(String method, Object... params) throws IOException {
    return node.rpc().call(method, params);
  }

  NodeMempool mempool() throws IOException {
    if (mempool == null) {
      mempool = NodeMempool.of(this);
    }
    return mempool;
  }

  int height() {
    return chain.getBestChainHeight();
  }

  Sha256Hash tip() {
    return chain.getChainHead().getHeader().getHash();
  }

  /** Returns the best chain's blocks above a height, the oldest first. No wallet may keep them. */
  List<Block> blocksAbove(int height) {
    List<Block> found = new ArrayList<>();
    for (Sha256Hash hash = tip(); found.size() < height() - height; ) {
      found.add(0, blocks.get(hash));
      hash = found.get(0).getPrevBlockHash();
    }
    return found;
  }

  StoredBlock stored(Block block) throws BlockStoreException {
    return chain.getBlockStore().get(block.getHash());
  }

  static String hex(Transaction tx) {
    return HexFormat.of().formatHex(tx.serialize());
  }

  static Transaction copy(Transaction tx) {
    return Transaction.read(ByteBuffer.wrap(tx.serialize()));
  }

  /** Throws if the node refuses it. */
  void submit(Transaction tx) throws IOException {
    mempool = null;
    call("sendrawtransaction", hex(tx), 0);
  }

  /** Has the node count a transaction as paying this much more. */
  void prioritise(Transaction tx, long satoshis) throws IOException {
    call("prioritisetransaction", tx.getTxId().toString(), 0, satoshis);
  }

  /** Returns the node's reason for refusing it, or an empty string. */
  String objection(Transaction tx) throws IOException {
    JsonObject verdict =
        call("testmempoolaccept", List.of(hex(tx)), 0).getAsJsonArray().get(0).getAsJsonObject();
    return verdict.get("allowed").getAsBoolean() ? "" : verdict.get("reject-reason").getAsString();
  }

  /** Returns a confirmed coin of somebody else's. */
  TransactionOutput strangersCoin() throws Exception {
    if (strangersCoins.isEmpty()) {
      node.fund(
          Collections.nCopies(100, Payment.of(Faucet.SCRIPT.program(), Coin.valueOf(20_000_000))));
      String tip = call("generatetodescriptor", 1, MINER).getAsJsonArray().get(0).getAsString();
      block(tip).getTransactions().stream()
          .flatMap(tx -> tx.getOutputs().stream())
          .filter(
              output ->
                  output.getValue().value == 20_000_000
                      && output.getScriptPubKey().equals(Faucet.SCRIPT))
          .forEach(strangersCoins::add);
      // Out of the reach of a reorganisation.
      mineAll();
    }
    return strangersCoins.remove();
  }

  /** Returns a stranger's payment, which signals that it may be replaced. */
  static Transaction deposit(TransactionOutput coin, List<Payment> payments, long fee) {
    Transaction tx = new Transaction();
    tx.addInput(
        new TransactionInput(
                tx,
                new byte[0],
                new TransactionOutPoint(coin.getIndex(), coin.getParentTransactionHash()),
                0xfffffffdL)
            .withWitness(TransactionWitness.of(new byte[] {ScriptOpCodes.OP_TRUE})));
    payments.forEach(
        payment -> tx.addOutput(new TransactionOutput(tx, payment.amount(), payment.script())));
    tx.addOutput(
        coin.getValue().subtract(tx.getOutputSum()).subtract(Coin.valueOf(fee)),
        OfflineWallet.STRANGER);
    return tx;
  }

  /** Gives a wallet confirmed coins, each on a new address. */
  void fund(Wallet wallet, long... values) throws Exception {
    submit(
        deposit(
            strangersCoin(),
            Arrays.stream(values)
                .mapToObj(value -> Payment.of(wallet.freshReceiveAddress(), Coin.valueOf(value)))
                .toList(),
            50_000));
    mineAll();
  }

  void mineAll() throws Exception {
    node.mine(1);
    follow();
  }

  /** Mines exactly these, parents first, whether or not the node holds them. */
  void mine(List<Transaction> txs) throws Exception {
    call(
        "generateblock",
        "raw(6a04" + "%08x".formatted(++blocksMade) + ")",
        txs.stream().map(TestNetwork::hex).toList());
    follow();
  }

  /** Replaces the last blocks by one more. All are empty but the one at the given position. */
  void reorganize(int depth, List<Transaction> txs, int position) throws Exception {
    call("invalidateblock", call("getblockhash", height() - depth + 1));
    for (int i = 0; i <= depth; i++) {
      mine(i == position ? txs : List.of());
    }
  }

  private void follow() throws Exception {
    mempool = null;
    Deque<Block> missing = new ArrayDeque<>();
    Sha256Hash hash = Sha256Hash.wrap(call("getbestblockhash").getAsString());
    while (chain.getBlockStore().get(hash) == null) {
      missing.push(block(hash.toString()));
      hash = missing.peek().getPrevBlockHash();
    }
    for (Block block : missing) {
      blocks.put(block.getHash(), block);
      assertTrue(chain.add(block));
    }
  }

  private Block block(String hash) throws IOException {
    return Block.read(
        ByteBuffer.wrap(HexFormat.of().parseHex(call("getblock", hash, 0).getAsString())));
  }

  /** Returns the node's unspent outputs to these scripts. */
  List<JsonObject> unspent(Collection<Script> scripts) throws IOException {
    List<String> descriptors =
        scripts.stream()
            .map(script -> "raw(" + HexFormat.of().formatHex(script.program()) + ")")
            .toList();
    return call("scantxoutset", "start", descriptors)
        .getAsJsonObject()
        .getAsJsonArray("unspents")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @Override
  public void close() {
    process.close();
  }
}
