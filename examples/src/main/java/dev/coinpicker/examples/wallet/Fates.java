package dev.coinpicker.examples.wallet;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multisets;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/** Tells from the wallet's transactions what has become of those in the ledger. */
final class Fates {
  enum Fate {
    /** It is pending or confirmed. */
    LIVE,
    /** A confirmed transaction has spent one of its coins, or a bump stands in its place. */
    VOID,
    /** A pending transaction has spent one of its coins, so either may confirm. */
    CONTESTED,
    /** The wallet knows neither it nor a rival. It may still confirm, or have on another chain. */
    FORGOTTEN
  }

  private final Wallet wallet;
  private final Ledger ledger;
  private final Set<Sha256Hash> live = new HashSet<>();
  private final Map<TransactionOutPoint, Transaction> spenders = new HashMap<>();
  private final Map<TransactionOutPoint, TransactionOutput> unspent = new HashMap<>();

  Fates(Wallet wallet, Ledger ledger) {
    this.wallet = wallet;
    this.ledger = ledger;
    for (Transaction tx : wallet.getTransactions(false)) {
      live.add(tx.getTxId());
      tx.getInputs()
          .forEach(
              input ->
                  spenders.merge(
                      input.getOutpoint(), tx, (one, other) -> one.isPending() ? other : one));
    }
    wallet.getUnspents().forEach(coin -> unspent.put(coin.getOutPointFor(), coin));
  }

  Fate of(Ledger.Sent sent) {
    if (live.contains(sent.id())) {
      return Fate.LIVE;
    }
    List<Transaction> rivals =
        needs(sent).stream().map(spenders::get).filter(Objects::nonNull).toList();
    if (rivals.stream()
        .anyMatch(rival -> rival.getConfidence().getDepthInBlocks() > 0 || isBump(rival, sent))) {
      return Fate.VOID;
    }
    return rivals.isEmpty() ? Fate.FORGOTTEN : Fate.CONTESTED;
  }

  /** Only one of the two can confirm, and either makes the payments. */
  private boolean isBump(Transaction rival, Ledger.Sent sent) {
    Optional<Ledger.Sent> other = ledger.transaction(rival.getTxId());
    if (other.isEmpty()
        || !other.get().batch().equals(sent.batch())
        || Collections.disjoint(other.get().inputs(), sent.inputs())) {
      return false;
    }
    return Multisets.difference(
            HashMultiset.create(sent.payments()), HashMultiset.create(other.get().payments()))
        .stream()
        .allMatch(
            change -> new TransactionOutput(null, change.amount(), change.script()).isMine(wallet));
  }

  /** Returns a coin whose spending rules out a forgotten transaction. */
  Optional<TransactionOutput> coinOf(Ledger.Sent sent) {
    return needs(sent).stream().map(unspent::get).filter(Objects::nonNull).findFirst();
  }

  /** Returns its inputs, and those of its ancestors that are gone too. */
  private Set<TransactionOutPoint> needs(Ledger.Sent sent) {
    Set<TransactionOutPoint> coins = new LinkedHashSet<>();
    for (Deque<TransactionOutPoint> open = new ArrayDeque<>(sent.inputs()); !open.isEmpty(); ) {
      TransactionOutPoint coin = open.remove();
      if (coins.add(coin) && !live.contains(coin.hash())) {
        Transaction dead = wallet.getTransaction(coin.hash());
        if (dead != null) {
          dead.getInputs().forEach(input -> open.add(input.getOutpoint()));
        }
        ledger.transaction(coin.hash()).ifPresent(parent -> open.addAll(parent.inputs()));
      }
    }
    return coins;
  }
}
