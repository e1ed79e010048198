package dev.coinpicker.internal.reading;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.bitcoinj.PerWallet;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.base.VarInt;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/**
 * A wallet's latest payments, and the addresses that it has spent from. They are read from its
 * transactions once and then kept current by a listener, because bitcoinj can only list a history
 * whole.
 */
public final class PaymentHistory {
  private static final PerWallet<PaymentHistory> KNOWN = new PerWallet<>(PaymentHistory::read);

  private final Map<Sha256Hash, PastPayment> payments = new LinkedHashMap<>();

  private final Set<ByteBuffer> usedAddresses = ConcurrentHashMap.newKeySet();

  private PaymentHistory() {}

  /** Returns the payments, oldest first. Call it with the wallet's lock held. */
  public static List<PastPayment> of(Wallet wallet) {
    return KNOWN
        .get(wallet)
        .without(wallet.getTransactionPool(WalletTransaction.Pool.DEAD).keySet());
  }

  public static Set<ByteBuffer> usedAddresses(Wallet wallet) {
    return KNOWN.get(wallet).usedAddresses;
  }

  private static PaymentHistory read(Wallet wallet) {
    WalletKeys keys = new WalletKeys(wallet);
    List<Transaction> sent = new ArrayList<>(wallet.getTransactions(false));
    sent.removeIf(tx -> !keys.authors.funded(tx));
    sent.sort(
        Comparator.comparingInt((Transaction tx) -> -tx.getConfidence().getDepthInBlocks())
            .thenComparing(tx -> tx.updateTime().orElse(Instant.EPOCH))
            .thenComparing(Transaction::getTxId));
    PaymentHistory history = new PaymentHistory();
    wallet.getTransactions(true).forEach(tx -> history.addAddresses(keys, tx));
    sent.subList(Math.max(0, sent.size() - Spend.HISTORY_LENGTH), sent.size())
        .forEach(tx -> history.add(wallet, keys, tx));
    wallet.addCoinsSentEventListener(
        Threading.SAME_THREAD,
        (sender, tx, before, after) -> history.add(sender, new WalletKeys(sender), tx));
    return history;
  }

  /** A payment that was replaced counts once. */
  private synchronized List<PastPayment> without(Set<Sha256Hash> dead) {
    payments.keySet().removeIf(dead::contains);
    return ImmutableList.copyOf(payments.values());
  }

  private void addAddresses(WalletKeys keys, Transaction tx) {
    if (keys.authors.isOwn(tx)) {
      keys.authors
          .claimed(tx)
          .values()
          .forEach(coin -> usedAddresses.add(ByteBuffer.wrap(coin.getScriptBytes())));
    }
  }

  private void add(Wallet wallet, WalletKeys keys, Transaction tx) {
    addAddresses(keys, tx);
    Coin fee = keys.authors.funded(tx) ? keys.authors.fee(tx) : null;
    if (fee == null || fee.isNegative()) {
      return;
    }
    // The size that was paid for rather than the signed one, so that this is the rate asked for.
    List<WalletUtxo> inputs = new ArrayList<>();
    for (TransactionInput input : tx.getInputs()) {
      inputs.add(new WalletUtxo(requireNonNull(keys.authors.spentBy(input)), keys));
    }
    int vsize = 9 + Sizes.vsize(inputs) + VarInt.sizeOf(tx.getOutputs().size());
    Coin amount = Coin.ZERO;
    for (TransactionOutput output : tx.getOutputs()) {
      vsize += output.messageSize();
      amount = output.isMine(wallet) ? amount : amount.add(output.getValue());
    }
    remember(tx.getTxId(), PastPayment.of(amount, FeeRate.of(fee, vsize)));
  }

  private synchronized void remember(Sha256Hash txId, PastPayment payment) {
    payments.put(txId, payment);
    if (payments.size() > Spend.HISTORY_LENGTH) {
      payments.remove(payments.keySet().iterator().next());
    }
  }
}
