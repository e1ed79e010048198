package dev.coinpicker.regtest;

import static org.bitcoinj.base.BitcoinNetwork.REGTEST;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.coinpicker.CoinPicker;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.SegwitAddress;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.BlockChain;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcast;
import org.bitcoinj.core.TransactionBroadcaster;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.params.RegTestParams;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.store.MemoryBlockStore;
import org.bitcoinj.wallet.Wallet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The manual's payout service, killed at each of its steps, against miners who confirm any version
 * that was ever broadcast, and reorganise. {@code -Dpayouts.steps} sets the length.
 */
class PayoutsTest {
  private static final int STEPS = Integer.getInteger("payouts.steps", 400);

  private final Random random = new Random(Long.getLong("payouts.seed", 1));
  private final Database database = new Database();
  private final Multiset<Payment> ordered = HashMultiset.create();
  private final Multiset<String> happened = HashMultiset.create();
  private final List<Transaction> broadcast = new ArrayList<>();
  private final List<Block> best = Lists.newArrayList(RegTestParams.get().getGenesisBlock());
  private Recipe recipe;
  private CoinPicker picker;
  private int depth;
  private File file;
  private BlockChain chain;
  private Wallet wallet;
  private Object service;
  private boolean calm;

  private static final class Killed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** All that outlasts a restart, beside the wallet file. */
  final class Database {
    final List<Payment> waiting = new ArrayList<>();
    Transaction open;

    List<Payment> queue() {
      return List.copyOf(waiting);
    }

    Transaction batch() {
      return open == null ? null : SnippetScope.copy(open);
    }

    void sent(List<Payment> payments, Transaction batch) {
      maybeKill("before storing");
      happened.add(open == null ? "new batch" : "added");
      payments.forEach(waiting::remove);
      open = SnippetScope.copy(batch);
      maybeKill("before the commit");
    }

    void settled(List<Payment> unpaid) {
      maybeKill("before settling");
      happened.add(unpaid.isEmpty() ? "all paid" : "some unpaid");
      waiting.addAll(unpaid);
      open = null;
      maybeKill("after settling");
    }
  }

  @Test
  void paysEveryPaymentExactlyOnce(@TempDir Path folder) throws Exception {
    open(folder);
    for (int step = 0; step < STEPS; step++) {
      switch (random.nextInt(8)) {
        case 0, 1, 2 -> order();
        case 3, 4 -> mine();
        case 5 -> reorganise();
        default -> {}
      }
      tick();
      assertTrue(Multisets.containsOccurrences(ordered, paid()), "paid twice at step " + step);
    }
    calm = true;
    for (int block = 0; block < 4 * depth; block++) {
      tick();
      mine();
    }
    assertEquals(ordered, paid());
    assertEquals(List.of(), database.waiting);
    assertEquals(10, happened.elementSet().size(), "every case came up: " + happened);
  }

  private void open(Path folder) throws Exception {
    recipe = Recipe.compile("Payouts", folder);
    picker = (CoinPicker) recipe.constant("PICKER");
    depth = (Integer) recipe.constant("DEPTH");
    file = folder.resolve("payouts.wallet").toFile();
    Context.propagate(new Context());
    wallet = picker.walletFactory().create(REGTEST, SnippetScope.keys());
    chain = new BlockChain(REGTEST, wallet, new MemoryBlockStore(best.get(0)));
    // Coins so small that a version often has to add one.
    Transaction deposit = new Transaction();
    deposit.addInput(Sha256Hash.of(new byte[1]), 0, ScriptBuilder.createEmpty());
    for (int i = 0; i < STEPS / 2; i++) {
      deposit.addOutput(Coin.valueOf(150_000 + i), wallet.currentReceiveAddress());
    }
    extend(List.of(deposit));
    for (int i = 1; i < depth; i++) {
      extend(List.of());
    }
    restart();
  }

  /** Few recipients and amounts, so that equal payments meet in one batch and in the next. */
  private void order() {
    byte[] recipient = new byte[20];
    recipient[0] = (byte) random.nextInt(3);
    Payment payment =
        Payment.of(
            SegwitAddress.fromHash(REGTEST, recipient), Coin.valueOf(40_000L << random.nextInt(2)));
    ordered.add(payment);
    database.waiting.add(payment);
  }

  private void tick() throws Exception {
    try {
      recipe.call(service, "tick", FeeRate.ofSatPerVb(2 + random.nextInt(10)));
    } catch (Killed e) {
      restart();
    }
  }

  private void maybeKill(String when) {
    if (!calm && random.nextInt(8) == 0) {
      happened.add("killed " + when);
      throw new Killed();
    }
  }

  private void restart() throws Exception {
    wallet.saveToFile(file);
    chain.removeWallet(wallet);
    Context.propagate(new Context());
    wallet = Wallet.loadFromFile(file, picker.walletFactory(), false, false);
    chain.addWallet(wallet);
    // As a PeerGroup does when it gets the wallet.
    wallet.setTransactionBroadcaster(this::relay);
    TransactionBroadcaster peers =
        tx -> {
          maybeKill("before the broadcast");
          return relay(tx);
        };
    service = recipe.create(wallet, peers, recipe.implement(database));
  }

  private TransactionBroadcast relay(Transaction tx) {
    broadcast.add(SnippetScope.copy(tx));
    return TransactionBroadcast.createMockBroadcast(tx, new CompletableFuture<>());
  }

  /** Confirms any of the broadcast transactions that are still valid, or the latest, or none. */
  private void mine() throws Exception {
    Set<Sha256Hash> known = new HashSet<>();
    Set<TransactionOutPoint> spent = new HashSet<>();
    for (Transaction tx : confirmed()) {
      known.add(tx.getTxId());
      tx.getInputs().forEach(input -> spent.add(input.getOutpoint()));
    }
    List<Transaction> valid =
        broadcast.stream()
            .filter(
                tx ->
                    tx.getInputs().stream()
                        .map(TransactionInput::getOutpoint)
                        .allMatch(coin -> known.contains(coin.hash()) && !spent.contains(coin)))
            .toList();
    int pick = calm ? valid.size() - 1 : random.nextInt(valid.size() + 2);
    extend(pick >= 0 && pick < valid.size() ? List.of(valid.get(pick)) : List.of());
  }

  /** Replaces the most blocks that the service allows for. */
  private void reorganise() throws Exception {
    List<Transaction> before = confirmed();
    best.subList(best.size() - (depth - 1), best.size()).clear();
    for (int i = 0; i < depth; i++) {
      mine();
    }
    if (!confirmed().containsAll(before)) {
      happened.add("a confirmed version was undone");
    }
  }

  private void extend(List<Transaction> txs) throws Exception {
    Block tip = Iterables.getLast(best);
    Transaction coinbase =
        Transaction.coinbase(
            new ScriptBuilder().number(best.size()).number(random.nextInt()).build().program());
    coinbase.addOutput(Coin.ZERO, Faucet.SCRIPT);
    Block block =
        new Block(
            Block.BLOCK_VERSION_BIP66,
            tip.getHash(),
            null,
            tip.time().plusSeconds(1),
            tip.getDifficultyTarget(),
            0,
            Lists.asList(
                coinbase, txs.stream().map(SnippetScope::copy).toArray(Transaction[]::new)));
    block.solve();
    best.add(block);
    assertTrue(chain.add(block));
  }

  private List<Transaction> confirmed() {
    return best.stream().flatMap(block -> block.getTransactions().stream().skip(1)).toList();
  }

  private Multiset<Payment> paid() {
    Multiset<Payment> paid = HashMultiset.create();
    confirmed().stream()
        .flatMap(tx -> tx.getOutputs().stream())
        .filter(output -> !output.isMine(wallet))
        .forEach(output -> paid.add(Payment.of(output.getScriptBytes(), output.getValue())));
    return paid;
  }
}
