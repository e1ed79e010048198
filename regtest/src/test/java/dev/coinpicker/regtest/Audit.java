package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/** Holds the wallet and its recipients against the node. */
final class Audit {
  private Audit() {}

  /** What must be true after every step, by the node's blocks and mempool. */
  static void step(Life life) throws Exception {
    Blocks blocks = life.blocks();
    NodeMempool mempool = life.network.mempool();
    Set<Transaction> standing =
        life.ledger.all().stream()
            .filter(tx -> blocks.has(tx) || mempool.has(tx))
            .collect(Collectors.toSet());
    assertOnce(standing.stream().flatMap(life.ledger::recipients).toList());

    for (Transaction tx : life.pending()) {
      assertFalse(blocks.has(tx), () -> tx.getTxId() + " has confirmed");
      assertTrue(
          mempool.has(tx) || isInDispute(life, tx), () -> tx.getTxId() + " is not at the node");
      standing.add(tx);
    }
    Map<TransactionOutPoint, TransactionOutput> coins = new HashMap<>(life.ledger.ownOutputs());
    coins.values().removeIf(output -> !standing.contains(output.getParentTransaction()));
    standing.forEach(tx -> Ledger.inputs(tx).forEach(coins::remove));
    assertCoins(
        life.wallet,
        coins.keySet().stream().map(Object::toString),
        coins.values().stream().map(TransactionOutput::getValue));
  }

  /**
   * Returns whether it falls with a stranger's payment that the stranger has replaced. Until a
   * block decides, the wallet cannot know which of the two the nodes hold, and counts both.
   */
  static boolean isInDispute(Life life, Transaction tx) throws Exception {
    NodeMempool mempool = life.network.mempool();
    return life.blocks().blockFor(List.of(tx)).stream()
        .anyMatch(ancestor -> life.ledger.version(ancestor) == null && !mempool.has(ancestor));
  }

  /** Once all is mined, the same by the node's own list of coins. */
  static void end(Life life) throws Exception {
    assertEquals(List.of(), life.pending());
    List<JsonObject> coins = life.network.unspent(life.ledger.ownScripts());
    assertCoins(
        life.wallet,
        coins.stream().map(coin -> coin.get("txid").getAsString() + ":" + coin.get("vout")),
        coins.stream().map(coin -> Coin.ofBtc(coin.get("amount").getAsBigDecimal())));
    List<JsonObject> paid =
        life.network.unspent(
            life.ledger.all().stream()
                .flatMap(life.ledger::recipients)
                .collect(Collectors.toSet()));
    assertOnce(Lists.transform(paid, coin -> coin.get("scriptPubKey")));
    life.outcomes.add("recipients paid", paid.size());
  }

  private static void assertOnce(List<?> recipients) {
    assertEquals(Set.copyOf(recipients).size(), recipients.size(), "nobody is paid twice");
  }

  private static void assertCoins(Wallet wallet, Stream<String> outPoints, Stream<Coin> values) {
    Set<String> atNode = outPoints.collect(Collectors.toSet());
    Set<String> inWallet =
        wallet.getUnspents().stream()
            .map(coin -> coin.getOutPointFor().toString())
            .collect(Collectors.toSet());
    assertEquals(Set.of(), Sets.difference(atNode, inWallet), "coins that the wallet lacks");
    assertEquals(Set.of(), Sets.difference(inWallet, atNode), "coins that the node lacks");
    assertEquals(
        values.reduce(Coin.ZERO, Coin::add), wallet.getBalance(Wallet.BalanceType.ESTIMATED));
  }

  /** Returns what a {@code PeerGroup} would send out when the wallet joins it. */
  static Set<Transaction> rebroadcast(Wallet wallet) {
    Set<Transaction> sent = new HashSet<>();
    wallet.setTransactionBroadcaster(
        tx -> {
          sent.add(tx);
          return null;
        });
    wallet.setTransactionBroadcaster(null);
    return sent;
  }
}
