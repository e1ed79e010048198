package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.WalletTransaction;

/** What happens to a wallet: deposits, their replacements, blocks and reorganisations. */
final class Surroundings {
  private record Deposit(TransactionOutput coin, Transaction tx) {}

  private final Life life;
  private final TestNetwork network;
  private final List<Deposit> deposits = new ArrayList<>();

  Surroundings(Life life) {
    this.life = life;
    network = life.network;
  }

  void deposit() throws Exception {
    announce(network.strangersCoin(), life.random.nextLong(400, 5_000), 1 + life.random.nextInt(4));
  }

  /** A stranger replaces a pending payment, perhaps by one that pays the wallet nothing. */
  void replaceDeposit() throws Exception {
    NodeMempool mempool = NodeMempool.of(network);
    deposits.removeIf(
        deposit ->
            !mempool.has(deposit.tx) || (life.plain && isTangled(mempool.family(deposit.tx))));
    if (!deposits.isEmpty()) {
      Deposit old = life.any(deposits);
      // Far above any rate among the descendants, so that a node takes it.
      announce(old.coin, 2 * mempool.fee(mempool.family(old.tx)) + 60_000, life.random.nextInt(2));
      life.outcomes.add("stranger's replacement");
    }
  }

  /** A plain bitcoinj wallet cannot process the double spend of such a family, whoever made it. */
  private boolean isTangled(Set<String> family) {
    return life.pending().stream()
        .anyMatch(
            tx ->
                tx.getInputs().stream()
                        .filter(input -> family.contains(input.getOutpoint().hash().toString()))
                        .count()
                    > 1);
  }

  private void announce(TransactionOutput coin, long fee, int outputs) throws Exception {
    List<Payment> payments =
        life.random
            .doubles(outputs, 3, 6.3)
            .mapToObj(
                power ->
                    Payment.of(
                        life.oneIn(25) ? life.excluded : life.wallet.freshReceiveAddress(),
                        Coin.valueOf((long) Math.pow(10, power))))
            .toList();
    Transaction tx = TestNetwork.deposit(coin, payments, fee);
    network.submit(tx);
    // Or the wallet would not see a payment that signals replacement.
    life.wallet.setAcceptRiskyTransactions(true);
    life.wallet.receivePending(TestNetwork.copy(tx), null);
    deposits.add(new Deposit(coin, tx));
  }

  /** Mines some of the pending transactions. */
  void partialBlock() throws Exception {
    NodeMempool mempool = NodeMempool.of(network);
    Set<Transaction> block = new LinkedHashSet<>();
    life.pending().stream()
        .filter(tx -> mempool.has(tx) && life.oneIn(12))
        .forEach(tx -> addWithAncestors(tx, block));
    network.mine(List.copyOf(block));
    life.outcomes.add("partial block");
  }

  /** Mines a version that the wallet has replaced, if the chain still allows it. */
  void oldVersionWins() throws Exception {
    if (life.replaced.isEmpty()) {
      return;
    }
    Set<Transaction> block = new LinkedHashSet<>();
    addWithAncestors(
        life.replaced.remove(
            life.replaced.size() - 1 - life.random.nextInt(Math.min(3, life.replaced.size()))),
        block);
    try {
      network.mine(List.copyOf(block));
      life.outcomes.add("old version mined");
    } catch (IOException e) {
      assertTrue(
          e.getMessage().contains("missingorspent") || e.getMessage().contains("BIP30"),
          e.getMessage());
    }
  }

  void reorganize() throws Exception {
    // First a block with all that waits, which also settles the strangers' conflicts.
    network.mineAll();
    network.reorganize();
    life.outcomes.add("reorganisation");
    // A node drops what exceeds its limits, or was locked, when a block is undone; a miner
    // elsewhere has it.
    NodeMempool mempool = NodeMempool.of(network);
    for (Transaction tx : life.pending()) {
      if (!mempool.has(tx) && life.wallet.getPendingTransactions().contains(tx)) {
        Set<Transaction> dropped = new LinkedHashSet<>();
        addWithAncestors(tx, dropped);
        network.mine(List.copyOf(dropped));
      }
    }
  }

  private void addWithAncestors(Transaction tx, Set<Transaction> block) {
    for (TransactionInput input : tx.getInputs()) {
      Transaction parent =
          life.wallet
              .getTransactionPool(WalletTransaction.Pool.PENDING)
              .get(input.getOutpoint().hash());
      if (parent != null && !block.contains(parent)) {
        addWithAncestors(parent, block);
      }
    }
    block.add(tx);
  }
}
