package dev.coinpicker.regtest;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Block;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;

/** What a node's best chain holds, and so what can still confirm. */
final class Blocks {
  final Sha256Hash tip;
  private final Ledger ledger;
  private final Set<Sha256Hash> confirmed = new HashSet<>();
  private final Set<TransactionOutPoint> spent = new HashSet<>();

  Blocks(Sha256Hash tip, List<Block> blocks, Ledger ledger) {
    this.tip = tip;
    this.ledger = ledger;
    for (Block block : blocks) {
      for (Transaction tx : block.getTransactions()) {
        confirmed.add(tx.getTxId());
        spent.addAll(Ledger.inputs(tx));
      }
    }
  }

  boolean has(Transaction tx) {
    return confirmed.contains(tx.getTxId());
  }

  boolean spends(TransactionOutPoint coin) {
    return spent.contains(coin);
  }

  boolean canConfirm(Transaction tx) {
    return !blockFor(List.of(tx)).isEmpty();
  }

  /** Returns these and their missing ancestors, parents first; nothing if they cannot confirm. */
  List<Transaction> blockFor(List<Transaction> txs) {
    Set<Transaction> block = new LinkedHashSet<>();
    txs.forEach(tx -> addWithAncestors(tx.getTxId(), block));
    Set<TransactionOutPoint> taken = new HashSet<>();
    boolean valid =
        block.stream()
            .flatMap(tx -> Ledger.inputs(tx).stream())
            .allMatch(coin -> !spent.contains(coin) && taken.add(coin));
    return valid ? List.copyOf(block) : List.of();
  }

  private void addWithAncestors(Sha256Hash id, Set<Transaction> block) {
    Transaction tx = ledger.get(id);
    if (tx != null && !confirmed.contains(id) && !block.contains(tx)) {
      Ledger.inputs(tx).forEach(coin -> addWithAncestors(coin.hash(), block));
      block.add(tx);
    }
  }
}
