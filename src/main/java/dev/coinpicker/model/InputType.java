package dev.coinpicker.model;

/**
 * The ways to spend a coin. A bitcoinj wallet signs the first four, and P2SH if a subclass supplies
 * the script.
 */
public enum InputType {
  /** Native SegWit. */
  P2WPKH(69),
  /** A legacy address with a compressed key. */
  P2PKH(149),
  /** A legacy address with an uncompressed key. */
  P2PKH_UNCOMPRESSED(181),
  /** A bare public key. */
  P2PK(116),
  /** A legacy script hash. The default size is that of a 2-of-3 multisig. */
  P2SH(297),
  /** SegWit nested in a script hash. */
  P2SH_P2WPKH(92),
  /** A SegWit script hash. The default size is that of a 2-of-3 multisig. */
  P2WSH(105),
  /** Taproot. The default size is that of a spend by key. */
  P2TR(58);

  private final int vsize;

  InputType(int vsize) {
    this.vsize = vsize;
  }

  /** Returns the size of such an input, unless {@link Utxo#vsize()} states another. */
  public int vsize() {
    return vsize;
  }
}
