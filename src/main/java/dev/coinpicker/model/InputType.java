package dev.coinpicker.model;

/**
 * The ways to spend a coin. A bitcoinj wallet signs the first four, and P2SH if a subclass supplies
 * the script.
 */
public enum InputType {
  /** Native SegWit. */
  P2WPKH(69, 272),
  /** A legacy address with a compressed key. */
  P2PKH(149, 592),
  /** A legacy address with an uncompressed key. */
  P2PKH_UNCOMPRESSED(181, 720),
  /** A bare public key. */
  P2PK(116, 456),
  /** A legacy script hash. The default size is that of a 2-of-3 multisig. */
  P2SH(297, 1188),
  /** SegWit nested in a script hash. */
  P2SH_P2WPKH(92, 364),
  /** A SegWit script hash. The default size is that of a 2-of-3 multisig. */
  P2WSH(105, 418),
  /** Taproot. The default size is that of a spend by key. */
  P2TR(58, 230);

  private final int vsize;
  private final int weight;

  InputType(int vsize, int weight) {
    this.vsize = vsize;
    this.weight = weight;
  }

  /** Returns the most that such an input weighs once signed, in weight units: four to a vB. */
  public int weight() {
    return weight;
  }

  /** Returns the size of such an input, unless {@link Utxo#vsize()} states another. */
  public int vsize() {
    return vsize;
  }
}
