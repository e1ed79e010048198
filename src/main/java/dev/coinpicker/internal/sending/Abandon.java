package dev.coinpicker.internal.sending;

import static dev.coinpicker.internal.planning.Refusal.refuseIf;
import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.Retirement;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.wallet.Wallet;

/** Gives up a pending transaction that nodes do not hold, and restores what it had replaced. */
final class Abandon {
  private Abandon() {}

  /** Returns it with the descendants that went too. Call it with the wallet's lock held. */
  static List<Transaction> run(Snapshot snapshot, Sha256Hash id) {
    Wallet wallet = snapshot.wallet;
    Authorship authors = snapshot.keys.authors;
    Transaction tx = snapshot.pending(id);
    refuseIf(
        !authors.claims(tx),
        id + " is not this wallet's to abandon: it spends only somebody else's coins");
    // A stranger's descendant has left the nodes with it, and could not be abandoned by itself.
    Original.undone(snapshot, id, "Abandoning", authors::isOwn);
    List<Transaction> replaced = replacedBy(tx, authors);
    Referee.watch(wallet);
    List<Transaction> gone =
        Referee.retire(snapshot.keys, snapshot.mempool, ImmutableList.of(id), null);
    gone.forEach(one -> spareSplitChange(one, authors));
    for (Transaction earlier : replaced) {
      if (canReturn(wallet, earlier)) {
        Retirement.revive(wallet, earlier);
      }
    }
    // Nothing else has a wallet write its file at once.
    authors.record.sends.rewrite();
    authors.record.save(wallet);
    return gone;
  }

  /**
   * Else each try would add to a run of unused addresses, at which a restore from the seed stops.
   */
  private static void spareSplitChange(Transaction tx, Authorship authors) {
    List<Integer> parts =
        authors.recorded(tx).map(terms -> terms.changes(tx)).orElse(ImmutableList.of());
    List<Address> spares = authors.record.spareAddresses;
    for (int part : parts.size() > 1 ? parts : ImmutableList.<Integer>of()) {
      spares.add(0, tx.getOutput(part).getScriptPubKey().getToAddress(authors.wallet.network()));
    }
  }

  /** Returns the transactions that lost to it, parents first. */
  private static List<Transaction> replacedBy(Transaction tx, Authorship authors) {
    Map<Sha256Hash, Transaction> dead = authors.wallet.getTransactionPool(DEAD);
    List<Transaction> losers = new ArrayList<>();
    authors.record.sends.replacedBy(tx).stream()
        .filter(dead::containsKey)
        .map(dead::get)
        .forEach(losers::add);
    if (losers.isEmpty()) {
      // A wallet file of format 1 has no record, but its losers name the winner.
      for (Transaction rival : DoubleSpends.rivals(dead.values(), tx)) {
        TransactionConfidence confidence = rival.getConfidence();
        if (confidence.getConfidenceType() == TransactionConfidence.ConfidenceType.DEAD
            && tx.getTxId().equals(confidence.getOverridingTxId())) {
          losers.add(rival);
        }
      }
    }
    return losers;
  }

  private static boolean canReturn(Wallet wallet, Transaction tx) {
    return DoubleSpends.inputs(tx).stream()
        .noneMatch(
            coin ->
                DoubleSpends.spender(wallet, coin) != null
                    || wallet.getTransactionPool(DEAD).containsKey(coin.hash()));
  }
}
