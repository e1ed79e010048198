package dev.coinpicker.internal.reading;

import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.model.Utxo;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/** The wallet's replaced and abandoned transactions that may still confirm, as of one moment. */
public final class Versions {

  private final Wallet wallet;
  private final Map<Sha256Hash, Transaction> dead;
  private final List<Transaction> retired;
  private final Set<TransactionOutPoint> freed = new HashSet<>();
  private final List<Transaction> own;

  Versions(Authorship authors) {

    wallet = authors.wallet;
    dead = wallet.getTransactionPool(DEAD);
    retired = Utxos.filter(dead.values(), tx -> mayConfirm(tx) && authors.claims(tx));
    for (Transaction tx : retired) {
      Set<TransactionOutPoint> inputs = DoubleSpends.inputs(tx);
      if (inputs.removeIf(coin -> DoubleSpends.spender(wallet, coin) != null)) {
        freed.addAll(inputs);
      }
    }
    own = Utxos.filter(retired, authors::isOwn);
  }

  private boolean mayConfirm(Transaction tx) {
    for (TransactionInput input : tx.getInputs()) {
      Transaction rival = DoubleSpends.spender(wallet, input.getOutpoint());
      Transaction deadParent = dead.get(input.getOutpoint().hash());
      if ((rival != null && !wallet.getTransactionPool(PENDING).containsKey(rival.getTxId()))
          || (deadParent != null && !mayConfirm(deadParent))) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a replacement that has not confirmed has given this coin back. */
  boolean isFreed(Utxo coin) {
    return !freed.isEmpty() && freed.contains(Utxos.outPoint(coin));
  }

  /** Returns those that the wallet made. */
  public List<Transaction> own() {
    return own;
  }

  /** A factory wallet needs no such care. */
  Exposure exposure(Mempool mempool) {
    return Configurer.ofFactory(wallet).isPresent()
        ? Exposure.NONE
        : new Exposure(mempool, Lists.transform(retired, DoubleSpends::inputs));
  }
}
