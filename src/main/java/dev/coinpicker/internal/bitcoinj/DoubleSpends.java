package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.Utxos;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps bitcoinj from killing a transaction twice when a block double-spends its family, which
 * would throw and leave the wallet half-changed. A factory wallet steps in before the block; any
 * other has no such hook, and so sends nothing that could be hit twice.
 */
public final class DoubleSpends {
  private DoubleSpends() {}

  public static Set<TransactionOutPoint> inputs(Transaction tx) {
    return new HashSet<>(Lists.transform(tx.getInputs(), TransactionInput::getOutpoint));
  }

  /** Returns the transaction that the wallet has marked as spending a coin. */
  public static @Nullable Transaction spender(Wallet wallet, TransactionOutPoint coin) {
    Transaction parent = wallet.getTransaction(coin.hash());
    TransactionInput input =
        parent == null || coin.index() >= parent.getOutputs().size()
            ? null
            : parent.getOutput(coin.index()).getSpentBy();
    return input == null ? null : input.getParentTransaction();
  }

  /**
   * Returns whether a transaction spends the wallet's output of a dead one, which bitcoinj does not
   * see. In a side chain that is about to win, both have confirmed.
   */
  public static boolean spendsDeadCoin(Wallet wallet, Transaction tx) {
    Map<Sha256Hash, Transaction> dead = wallet.getTransactionPool(WalletTransaction.Pool.DEAD);
    for (TransactionInput input : tx.getInputs()) {
      Transaction parent = dead.get(input.getOutpoint().hash());
      long index = input.getOutpoint().index();
      if (parent != null
          && index < parent.getOutputs().size()
          && parent.getOutput(index).isMineOrWatched(wallet)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the other pending transactions that spend one of a transaction's inputs. */
  public static List<Transaction> rivals(Wallet wallet, Transaction tx) {
    return rivals(wallet.getPendingTransactions(), tx);
  }

  /** Returns the others among these that spend one of a transaction's inputs. */
  public static List<Transaction> rivals(Collection<Transaction> among, Transaction tx) {
    Set<TransactionOutPoint> inputs = inputs(tx);
    return Utxos.filter(
        among,
        other ->
            Iterables.any(other.getInputs(), input -> inputs.contains(input.getOutpoint()))
                && !other.equals(tx));
  }

  /** Returns the wallet's transactions that are in these blocks. */
  public static List<Transaction> in(Wallet wallet, List<StoredBlock> blocks) {
    Set<Sha256Hash> hashes =
        new HashSet<>(Lists.transform(blocks, block -> block.getHeader().getHash()));
    return Utxos.filter(
        wallet.getTransactions(true),
        tx ->
            tx.getAppearsInHashes() != null
                && !Collections.disjoint(hashes, tx.getAppearsInHashes().keySet()));
  }

  /**
   * Leaves bitcoinj one way to each transaction that this one is about to kill, and none to a
   * stranger's coin that they spend, which it would count as the wallet's. Call it with the
   * wallet's lock held.
   */
  public static void untangle(Wallet wallet, Transaction winner) {
    Set<Transaction> reached = new HashSet<>(rivals(wallet, winner));
    Deque<Transaction> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      for (TransactionOutput output : open.remove().getOutputs()) {
        TransactionInput link = output.getSpentBy();
        if (link != null && reached.add(link.getParentTransaction())) {
          open.add(link.getParentTransaction());
        } else if (link != null) {
          link.disconnect();
        }
      }
    }
    reached.forEach(loser -> unlinkForeign(wallet, loser, parent -> !reached.contains(parent)));
  }

  /**
   * Disconnects the inputs that spend somebody else's outputs of these parents. In killing the
   * transaction, bitcoinj would add those outputs to the wallet's balance.
   */
  public static void unlinkForeign(Wallet wallet, Transaction tx, Predicate<Transaction> parents) {
    for (TransactionInput input : tx.getInputs()) {
      Transaction parent = input.getConnectedTransaction();
      if (parent != null
          && parents.test(parent)
          && !parent.getOutput(input.getOutpoint().index()).isMineOrWatched(wallet)) {
        input.disconnect();
      }
    }
  }
}
