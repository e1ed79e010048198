package dev.coinpicker.internal.reading;

import static java.util.Objects.requireNonNull;

import dev.coinpicker.internal.planning.WalletCoin;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.jspecify.annotations.Nullable;

/** A wallet's output as a coin. What most selections never ask for is worked out on demand. */
public final class WalletUtxo implements WalletCoin {
  public final TransactionOutput output;
  private final Coin value;
  private final @Nullable InputType type;
  private final int depth;
  private final int vsize;
  private final WalletKeys keys;

  /** Needs no lock: threads that race write the same. */
  private @Nullable Sha256Hash txId;

  public WalletUtxo(TransactionOutput output, WalletKeys keys) {
    this.output = output;
    this.keys = keys;
    type = keys.inputType(output);
    vsize =
        type == InputType.P2SH
            ? WalletKeys.inputVsize(keys.redeemScript(output).get())
            : type().vsize();
    value = output.getValue();
    // An app that files a transaction as in a block may leave its depth unset.
    int blocks = output.getParentTransactionDepthInBlocks();
    // A provider lists what is in blocks, and its heights may be stubs.
    depth = Math.max(blocks == 0 || output.getParentTransaction() == null ? 1 : 0, blocks);
  }

  public static TransactionOutput output(Utxo coin) {
    return ((WalletUtxo) coin).output;
  }

  /** Returns the wallet's output of a coin, unless that is somebody else's. */
  public static Optional<TransactionOutput> ownOutput(Utxo coin) {
    return coin instanceof WalletUtxo ? Optional.of(output(coin)) : Optional.empty();
  }

  @Override
  public Sha256Hash txId() {
    Sha256Hash known = txId;
    if (known == null) {
      known = requireNonNull(output.getParentTransactionHash());
      txId = known;
    }
    return known;
  }

  @Override
  public int index() {
    return keys.indexes.of(output);
  }

  @Override
  public Coin value() {
    return value;
  }

  @Override
  public InputType type() {
    return type == null ? InputType.P2PKH : type;
  }

  @Override
  public int depth() {
    return depth;
  }

  @Override
  public Object address() {
    return ByteBuffer.wrap(output.getScriptBytes());
  }

  @Override
  public boolean isSpendable() {
    return type != null;
  }

  @Override
  public boolean isOwnChange() {
    Transaction parent = output.getParentTransaction();
    Transaction tx = parent != null ? parent : keys.wallet.getTransaction(txId());
    return tx != null && keys.authors.funded(tx);
  }

  @Override
  public int vsize() {
    return vsize;
  }

  @Override
  public boolean isFreed() {
    return keys.versions().isFreed(this);
  }

  @Override
  public boolean isOnUsedAddress() {
    return !keys.usedAddresses().isEmpty() && keys.usedAddresses().contains(address());
  }

  @Override
  public boolean isAnnounced() {
    Transaction parent = output.getParentTransaction();
    // On regtest the only peer is the one we sent to, and it announces nothing back.
    return depth > 0
        || keys.wallet.network() == BitcoinNetwork.REGTEST
        || (parent != null && parent.getConfidence().numBroadcastPeers() > 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WalletUtxo
        && txId().equals(((WalletUtxo) other).txId())
        && index() == ((WalletUtxo) other).index();
  }

  @Override
  public int hashCode() {
    return 31 * txId().hashCode() + index();
  }

  @Override
  public String toString() {
    return txId() + ":" + index() + " (" + value + " sat)";
  }
}
