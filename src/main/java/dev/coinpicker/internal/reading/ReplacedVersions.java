package dev.coinpicker.internal.reading;

import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.planning.Utxos;
import java.util.List;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/** The replaced transactions that may still confirm. */
final class ReplacedVersions {
  private ReplacedVersions() {}

  static Exposure exposure(WalletKeys keys, Mempool mempool) {
    Wallet wallet = keys.wallet;
    if (Configurer.ofFactory(wallet).isPresent() || wallet.getPendingTransactions().isEmpty()) {
      return Exposure.NONE;
    }
    List<Transaction> replaced =
        Utxos.filter(
            wallet.getTransactionPool(DEAD).values(),
            tx -> mayConfirm(tx, keys) && keys.funded(tx));
    return new Exposure(mempool, Lists.transform(replaced, DoubleSpends::inputs));
  }

  private static boolean mayConfirm(Transaction dead, WalletKeys keys) {
    for (TransactionInput input : dead.getInputs()) {
      TransactionOutput coin = keys.spentBy(input);
      TransactionInput rival = coin == null ? null : coin.getSpentBy();
      Transaction deadParent = keys.wallet.getTransactionPool(DEAD).get(input.getOutpoint().hash());
      if ((rival != null
              && !keys.wallet
                  .getTransactionPool(PENDING)
                  .containsKey(rival.getParentTransaction().getTxId()))
          || (deadParent != null && !mayConfirm(deadParent, keys))) {
        return false;
      }
    }
    return true;
  }
}
