package dev.coinpicker.internal.bitcoinj;

import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;
import static org.bitcoinj.wallet.WalletTransaction.Pool.SPENT;
import static org.bitcoinj.wallet.WalletTransaction.Pool.UNSPENT;

import dev.coinpicker.internal.planning.Utxos;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.RiskAnalysis;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;
import org.jspecify.annotations.Nullable;

/**
 * Takes pending transactions out of a wallet, for which bitcoinj has no method. They are filed as
 * dead. That is how bitcoinj leaves the loser of a block, and it revives one that confirms after
 * all, so nothing more is needed after a restart.
 */
public final class Retirement {
  private Retirement() {}

  /**
   * Retires transactions, which must include their descendants. Ask {@link #canRetire} first.
   *
   * @param alone tells which of them the wallet made, and has no record of another wallet taking
   */
  public static void retire(
      Wallet wallet,
      List<Transaction> losers,
      Predicate<Transaction> alone,
      @Nullable Sha256Hash winner) {
    Set<Transaction> made = new HashSet<>(Utxos.filter(losers, alone));
    disconnect(wallet, losers);
    drop(wallet, losers);
    for (Transaction loser : losers) {
      SharedConfidence.lost(loser, made.contains(loser), winner);
      wallet.addWalletTransaction(new WalletTransaction(DEAD, loser));
    }
  }

  /** Frees what these transactions spend, for a pending rival if there is one. */
  public static void disconnect(Wallet wallet, List<Transaction> losers) {
    Map<TransactionOutPoint, Transaction> freed = new HashMap<>();
    for (Transaction loser : losers) {
      for (TransactionInput input : loser.getInputs()) {
        Transaction parent = input.getConnectedTransaction();
        if (input.disconnect() && parent != null) {
          freed.put(input.getOutpoint(), parent);
        }
      }
    }
    for (Transaction tx :
        Utxos.<Transaction>filter(wallet.getPendingTransactions(), tx -> !losers.contains(tx))) {
      for (TransactionInput input : tx.getInputs()) {
        Transaction parent = freed.remove(input.getOutpoint());
        if (parent != null) {
          input.connect(parent.getOutput(input.getOutpoint().index()));
        }
      }
    }
    refile(wallet, new HashSet<>(freed.values()));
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
  private static void drop(Wallet wallet, List<Transaction> losers) {
    rejecting(
        wallet,
        losers,
        () -> {
          wallet.cleanup();
          return true;
        });
  }

  /**
   * Returns false if a subclass overrules the risk analysis, so that others would go or these stay.
   */
  public static boolean canRetire(Wallet wallet, List<Transaction> losers) {
    return rejecting(
        wallet,
        losers,
        () ->
            wallet.getPendingTransactions().stream()
                .allMatch(tx -> wallet.isTransactionRisky(tx, null) == losers.contains(tx)));
  }

  private static boolean rejecting(Wallet wallet, List<Transaction> losers, BooleanSupplier work) {
    RiskAnalysis.Analyzer analyzer = wallet.getRiskAnalyzer();
    boolean acceptsRisk = wallet.isAcceptRiskyTransactions();
    try {
      wallet.setRiskAnalyzer(
          (owner, tx, dependencies) ->
              () -> losers.contains(tx) ? RiskAnalysis.Result.NON_FINAL : RiskAnalysis.Result.OK);
      wallet.setAcceptRiskyTransactions(false);
      return work.getAsBoolean();
    } finally {
      wallet.setRiskAnalyzer(analyzer);
      wallet.setAcceptRiskyTransactions(acceptsRisk);
    }
  }

  /** Makes a retired transaction pending again. Only a commit takes its inputs off the coins. */
  public static void revive(Wallet wallet, Transaction tx) {
    Optional<Instant> sent = tx.updateTime();
    wallet.getTransactionPool(DEAD).remove(tx.getTxId());
    wallet.commitTx(tx);
    sent.ifPresent(tx::setUpdateTime);
  }
}
