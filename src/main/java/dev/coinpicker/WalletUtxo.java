package dev.coinpicker;

import static java.util.Objects.requireNonNull;

import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.jspecify.annotations.Nullable;

/** A wallet's output as a coin. What most selections never ask for is worked out on demand. */
final class WalletUtxo implements Utxo {
  final TransactionOutput output;
  private final Coin value;
  private final InputType type;
  private final int depth;
  private final OutputIndexes indexes;

  WalletUtxo(TransactionOutput output, InputType type, OutputIndexes indexes) {
    this.output = output;
    this.type = type;
    this.indexes = indexes;
    value = output.getValue();
    depth = Math.max(0, output.getParentTransactionDepthInBlocks());
  }

  static TransactionOutPoint outPoint(Utxo coin) {
    return new TransactionOutPoint(coin.index(), coin.txId());
  }

  @Override
  public Sha256Hash txId() {
    return requireNonNull(output.getParentTransactionHash());
  }

  @Override
  public int index() {
    return indexes.of(output);
  }

  @Override
  public Coin value() {
    return value;
  }

  @Override
  public InputType type() {
    return type;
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
