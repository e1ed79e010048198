package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.collect.Lists;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;

/** The blocks of a life, which need not hold what the wallet expects. */
final class Miners {
  private final Life life;
  private final TestNetwork network;
  private final Strangers strangers;
  private final Neighbour neighbour;

  Miners(Life life, Strangers strangers, Neighbour neighbour) {
    this.life = life;
    this.strangers = strangers;
    this.neighbour = neighbour;
    network = life.network;
  }

  void fullBlock() throws Exception {
    life.note("full block");
    network.mineAll();
  }

  /** Mines some of the pending transactions. */
  void partialBlock() throws Exception {
    NodeMempool mempool = network.mempool();
    mine(
        "partial block",
        life.blocks()
            .blockFor(
                life.pending().stream().filter(tx -> mempool.has(tx) && life.oneIn(12)).toList()));
  }

  /** Mines a transaction that was replaced, abandoned or never committed. */
  void oldVersionWins() throws Exception {
    Blocks blocks = life.blocks();
    NodeMempool mempool = network.mempool();
    List<Transaction> choices =
        life.ledger.all().stream()
            .filter(tx -> !blocks.has(tx) && !mempool.has(tx) && blocks.canConfirm(tx))
            .toList();
    if (choices.isEmpty()) {
      return;
    }
    List<Transaction> block = blocks.blockFor(List.of(life.any(choices)));
    if (!life.plain || block.stream().allMatch(this::suitsAPlainWallet)) {
      mine("old version mined", block);
      mineDropped();
    }
  }

  /** The library keeps a plain wallet clear of tangles only for the versions that it retired. */
  private boolean suitsAPlainWallet(Transaction winner) {
    return life.ledger.isShielded(winner)
        || !isTangled(
            life, life.pending().stream().filter(tx -> Ledger.conflict(tx, winner)).toList());
  }

  /** Returns whether bitcoinj, in killing these, would reach a transaction twice and throw. */
  static boolean isTangled(Life life, List<Transaction> losers) {
    Set<Sha256Hash> reached = new HashSet<>(Lists.transform(losers, Transaction::getTxId));
    for (Transaction tx : life.ledger.all()) {
      for (TransactionOutPoint coin : Ledger.inputs(tx)) {
        if (reached.contains(coin.hash()) && life.isPending(tx) && !reached.add(tx.getTxId())) {
          return true;
        }
      }
    }
    return false;
  }

  private void mine(String outcome, List<Transaction> block) throws Exception {
    life.note(outcome, block.toArray(Transaction[]::new));
    network.mine(block);
  }

  /** Undoes up to three blocks. For a factory wallet, the new ones may spend the same coins. */
  void reorganize() throws Exception {
    if (network.height() == life.firmHeight || life.oneIn(2)) {
      fullBlock();
    }
    int depth = life.random.nextInt(1, Math.min(3, network.height() - life.firmHeight) + 1);
    List<Block> chain = network.blocksAbove(life.birth);
    Blocks atFork = new Blocks(null, chain.subList(0, chain.size() - depth), life.ledger);
    List<Transaction> block = life.plain ? List.of() : doubleSpend(atFork);
    if (!block.isEmpty() && neighbour.isPlain()) {
      neighbour.leave();
    }
    life.note(
        block.isEmpty() ? "reorganisation" : "reorganisation that double-spends",
        block.toArray(Transaction[]::new));
    // A lock time may have been reached only at the old height.
    boolean locked = block.stream().anyMatch(Transaction::isTimeLocked);
    network.reorganize(depth, block, locked ? depth : life.random.nextInt(depth + 1));
    mineDropped();
  }

  /** Returns a block that conflicts with one since the fork, or nothing. */
  private List<Transaction> doubleSpend(Blocks atFork) throws Exception {
    Blocks now = life.blocks();
    List<Transaction> undone =
        life.ledger.all().stream().filter(tx -> now.has(tx) && !atFork.has(tx)).toList();
    List<Transaction> rivals =
        life.ledger.all().stream()
            .filter(tx -> !now.has(tx) && !now.canConfirm(tx) && atFork.canConfirm(tx))
            .collect(Collectors.toList());
    List<Transaction> deposits =
        undone.stream().filter(tx -> life.ledger.version(tx) == null).toList();
    if (!deposits.isEmpty() && (rivals.isEmpty() || life.oneIn(3))) {
      return List.of(strangers.rival(life.any(deposits), life.random.nextLong(400, 5_000)));
    }
    return rivals.isEmpty() ? List.of() : atFork.blockFor(List.of(life.any(rivals)));
  }

  /**
   * A node drops what exceeds its limits or is locked when a block is undone, and does not take
   * back the children of a deposit that it had evicted. A miner elsewhere has them.
   */
  private void mineDropped() throws Exception {
    for (Transaction tx : life.pending()) {
      if (life.isPending(tx) && !network.mempool().has(tx)) {
        List<Transaction> block = life.blocks().blockFor(List.of(tx));
        assertFalse(block.isEmpty(), () -> tx.getTxId() + " is pending, but cannot confirm");
        if (!Audit.isInDispute(life, tx)) {
          mine("dropped and mined", block);
        }
      }
    }
  }
}
