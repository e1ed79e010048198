package dev.coinpicker.model;

/**
 * The ways to spend a coin. A bitcoinj wallet signs the first four, and P2SH if a subclass supplies
 * the script.
 */
public enum InputType {
  /** Native SegWit. */
  P2WPKH(272, true),
  /** A legacy address with a compressed key. */
  P2PKH(592, false),
  /** A legacy address with an uncompressed key. */
  P2PKH_UNCOMPRESSED(720, false),
  /** A bare public key. */
  P2PK(456, false),
  /** A legacy script hash. The default size is that of a 2-of-3 multisig. */
  P2SH(1188, false),
  /** SegWit nested in a script hash. */
  P2SH_P2WPKH(364, true),
  /** A SegWit script hash. The default size is that of a 2-of-3 multisig. */
  P2WSH(418, true),
  /** Taproot. The default size is that of a spend by key. */
  P2TR(230, true);

  private final int weight;
  private final boolean segwit;

  InputType(int weight, boolean segwit) {
    this.weight = weight;
    this.segwit = segwit;
  }

  /** Returns whether such an input has a witness. */
  public boolean isSegwit() {
    return segwit;
  }

  /** Returns the most that such an input weighs once signed, in weight units: four to a vB. */
  public int weight() {
    return weight;
  }

  /** Returns that weight in vB, rounded up. {@link Utxo#vsize()} may state another size. */
  public int vsize() {
    return (weight + 3) / 4;
  }
}
