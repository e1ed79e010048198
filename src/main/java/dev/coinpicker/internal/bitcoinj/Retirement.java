package dev.coinpicker.internal.bitcoinj;

import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;
import static org.bitcoinj.wallet.WalletTransaction.Pool.SPENT;
import static org.bitcoinj.wallet.WalletTransaction.Pool.UNSPENT;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.wallet.RiskAnalysis;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** Takes a pending transaction out of a wallet, for which bitcoinj has no method. */
public final class Retirement {
  private Retirement() {}

  /** Frees what these transactions spend, and returns the transactions that it came from. */
  public static Set<Transaction> disconnect(List<Transaction> txs) {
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
  public static void refile(Wallet wallet, Set<Transaction> parents) {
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
  public static void bury(Wallet wallet, List<Transaction> losers, Sha256Hash winner) {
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
