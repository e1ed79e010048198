package dev.coinpicker.internal.planning;

import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;

/** Change that does not exist yet, for pricing the transaction that will spend it. */
final class FutureChange implements Utxo {
  private final Coin value;
  private final InputType type;

  FutureChange(Coin value, InputType type) {
    this.value = value;
    this.type = type;
  }

  @Override
  public Sha256Hash txId() {
    return Sha256Hash.ZERO_HASH;
  }

  @Override
  public int index() {
    return 0;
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
    return 0;
  }

  @Override
  public Object address() {
    return this;
  }
}
