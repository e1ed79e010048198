package dev.coinpicker.internal.planning;

import dev.coinpicker.LeftOut;
import dev.coinpicker.model.Utxo;

/** A coin that a payment may not use, and why. */
public final class Exclusion {
  public final Utxo coin;
  public final LeftOut.Reason reason;

  public Exclusion(Utxo coin, LeftOut.Reason reason) {
    this.coin = coin;
    this.reason = reason;
  }
}
