package dev.coinpicker.internal.reading;

import com.google.common.collect.Collections2;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.PendingTx;
import dev.coinpicker.internal.mempool.Standing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** Reads a wallet's pending transactions into plain numbers. */
public final class PendingReader {

  private final Wallet wallet;
  private final WalletKeys keys;
  private final Map<Sha256Hash, Transaction> dead;

  public PendingReader(WalletKeys keys) {
    this.keys = keys;
    wallet = keys.wallet;
    dead = wallet.getTransactionPool(WalletTransaction.Pool.DEAD);
  }

  public Mempool mempool() {
    return new Mempool(Collections2.transform(wallet.getPendingTransactions(), this::read));
  }

  private PendingTx read(Transaction tx) {
    List<TransactionOutPoint> inputs = new ArrayList<>(tx.getInputs().size());
    boolean own = keys.funded(tx);
    Standing standing = isLocked(tx) ? Standing.TIME_LOCKED : own ? Standing.OWN : Standing.FOREIGN;
    for (TransactionInput input : tx.getInputs()) {
      inputs.add(input.getOutpoint());
      // bitcoinj kills only the one child that it had marked as the spender.
      standing = dead.containsKey(input.getOutpoint().hash()) ? Standing.DEAD : standing;
    }
    return new PendingTx(
        tx.getTxId(),
        inputs,
        tx.getVersion(),
        new TxSizes(keys).vsize(tx),
        keys.fee(tx),
        standing,
        own);
  }

  /**
   * Returns whether one spends a coin that bitcoinj lists as unspent, as it does once a rival has
   * died.
   */
  public boolean hasUnmarkedInput() {
    return wallet.getPendingTransactions().stream()
        .flatMap(tx -> tx.getInputs().stream())
        .map(keys::spentBy)
        .anyMatch(output -> output != null && output.isAvailableForSpending());
  }

  private boolean isLocked(Transaction tx) {
    return tx.lockTime().isSet()
        && tx.getConfidence().numBroadcastPeers() == 0
        && !tx.isFinal(
            wallet.getLastBlockSeenHeight() + 1,
            wallet.lastBlockSeenTime().orElseGet(Instant::now));
  }
}
