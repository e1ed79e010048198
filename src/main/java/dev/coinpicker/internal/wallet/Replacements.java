package dev.coinpicker.internal.wallet;

import static java.util.Objects.requireNonNull;
import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;
import static org.bitcoinj.wallet.WalletTransaction.Pool.SPENT;
import static org.bitcoinj.wallet.WalletTransaction.Pool.UNSPENT;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Utxos;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence.ConfidenceType;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.RiskAnalysis;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/**
 * Keeps a wallet right when a replacement is committed. Left alone, bitcoinj keeps both versions
 * pending, counts both changes, rebroadcasts both, and throws when a pending parent of theirs
 * confirms.
 *
 * <p>So the loser is filed as dead at once, inside {@code commitTx} and before the wallet is saved.
 * That is the state in which bitcoinj leaves the loser of a block, and from which it revives a
 * transaction that confirms after all, so nothing more is needed after a restart. {@code
 * ReplacementsTest} pins what this assumes of bitcoinj.
 */
public final class Replacements {
  private static final PerWallet<Replacements> KNOWN = new PerWallet<>(Replacements::attach);

  private Replacements() {}

  private static Replacements attach(Wallet wallet) {
    // A commit reports what the wallet receives first, if it receives anything.
    wallet.addCoinsReceivedEventListener(
        Threading.SAME_THREAD, (owner, tx, before, after) -> committed(owner, tx));
    wallet.addCoinsSentEventListener(
        Threading.SAME_THREAD, (owner, tx, before, after) -> committed(owner, tx));
    return new Replacements();
  }

  /**
   * From now on, settles the conflicts among a wallet's own transactions. A stranger's are left to
   * bitcoinj.
   */
  public static void watch(Wallet wallet) {
    KNOWN.get(wallet);
  }

  private static void committed(Wallet wallet, Transaction tx) {
    if (wallet.getTransactionPool(PENDING).containsKey(tx.getTxId())) {
      // bitcoinj files a replaced transaction twice if it is committed again.
      wallet.getTransactionPool(DEAD).remove(tx.getTxId());
      List<Transaction> rivals = DoubleSpends.rivals(wallet, tx);
      if (!rivals.isEmpty()) {
        WalletKeys keys = new WalletKeys(wallet);
        if (keys.funded(tx) && rivals.stream().allMatch(keys::funded)) {
          settle(keys, tx, rivals);
        }
      }
    } else if (wallet.getTransactionPool(DEAD).containsKey(tx.getTxId())) {
      // The original confirmed since completeTx, and bitcoinj has marked the added coins as spent.
      refile(wallet, disconnect(ImmutableList.of(tx)));
    }
  }

  /**
   * The wallet may have moved on since {@code completeTx}, so the higher fee decides, as in a node.
   */
  private static void settle(WalletKeys keys, Transaction tx, List<Transaction> rivals) {
    Wallet wallet = keys.wallet;
    Mempool mempool = new PendingReader(keys).mempool();
    Eviction evicted = mempool.eviction(Lists.transform(rivals, Transaction::getTxId));
    boolean wins = requireNonNull(keys.fee(tx)).value > evicted.fee;
    Eviction lost = wins ? evicted : mempool.eviction(ImmutableList.of(tx.getTxId()));
    List<Transaction> losers =
        Utxos.filter(wallet.getPendingTransactions(), other -> lost.ids.contains(other.getTxId()));

    Set<Transaction> parents = disconnect(losers);
    for (TransactionInput input : wins ? tx.getInputs() : ImmutableList.<TransactionInput>of()) {
      TransactionOutput shared = requireNonNull(keys.spentBy(input));
      if (shared.isAvailableForSpending()) {
        input.connect(shared);
      }
    }
    refile(wallet, parents);
    bury(wallet, losers, (wins ? tx : rivals.get(0)).getTxId());

    Mempool after = mempool.without(lost);
    for (Transaction survivor : wallet.getPendingTransactions()) {
      if (survivor.getConfidence().getConfidenceType() == ConfidenceType.IN_CONFLICT
          && after.standing(survivor.getTxId()).compareTo(Standing.CONFLICTING) < 0) {
        survivor.getConfidence().setConfidenceType(ConfidenceType.PENDING);
      }
    }
  }

  /** Frees what these transactions spend, and returns the transactions that it came from. */
  private static Set<Transaction> disconnect(List<Transaction> txs) {
    Set<Transaction> parents = new HashSet<>();
    for (Transaction tx : txs) {
      for (TransactionInput input : tx.getInputs()) {
        Transaction parent = input.getConnectedTransaction();
        if (input.disconnect() && parent != null) {
          parents.add(parent);
        }
      }
    }
    return parents;
  }

  /** Filing a transaction again is what puts its free outputs back among the wallet's coins. */
  private static void refile(Wallet wallet, Set<Transaction> parents) {
    for (Transaction parent : parents) {
      Sha256Hash id = parent.getTxId();
      if (parent.isEveryOwnedOutputSpent(wallet)) {
        continue;
      }
      if (wallet.getTransactionPool(PENDING).remove(id) != null) {
        wallet.addWalletTransaction(new WalletTransaction(PENDING, parent));
      } else if (wallet.getTransactionPool(SPENT).remove(id) != null
          || wallet.getTransactionPool(UNSPENT).remove(id) != null) {
        wallet.addWalletTransaction(new WalletTransaction(UNSPENT, parent));
      }
    }
  }

  /**
   * {@code cleanup} is the one public way to take outputs off the wallet's coins. It drops what the
   * risk analysis rejects, and is safe once that is disconnected.
   */
  private static void bury(Wallet wallet, List<Transaction> losers, Sha256Hash winner) {
    RiskAnalysis.Analyzer analyzer = wallet.getRiskAnalyzer();
    boolean acceptsRisk = wallet.isAcceptRiskyTransactions();
    try {
      wallet.setRiskAnalyzer(
          (owner, tx, dependencies) ->
              () -> losers.contains(tx) ? RiskAnalysis.Result.NON_FINAL : RiskAnalysis.Result.OK);
      wallet.setAcceptRiskyTransactions(false);
      wallet.cleanup();
    } finally {
      wallet.setRiskAnalyzer(analyzer);
      wallet.setAcceptRiskyTransactions(acceptsRisk);
    }
    for (Transaction loser : losers) {
      loser.getConfidence().setOverridingTxId(winner);
      wallet.addWalletTransaction(new WalletTransaction(DEAD, loser));
    }
  }
}
