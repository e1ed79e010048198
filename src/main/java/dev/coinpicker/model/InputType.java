package dev.coinpicker.model;

/** The ways a bitcoinj wallet spends a coin. */
public enum InputType {
  /** Native SegWit. */
  P2WPKH(69),
  /** A legacy address with a compressed key. */
  P2PKH(149),
  /** A legacy address with an uncompressed key. */
  P2PKH_UNCOMPRESSED(181),
  /** A bare public key. */
  P2PK(116);

  private final int vsize;

  InputType(int vsize) {
    this.vsize = vsize;
  }

  /** Returns the size that bitcoinj charges for such an input. No signed input is larger. */
  public int vsize() {
    return vsize;
  }
}
