package dev.coinpicker.algorithm;

/** What the {@code auto} algorithm puts first. */
public enum Goal {
  /** The lowest fees, now and later. */
  COST(0, 300),
  /** Low fees, with a moderate price on linking addresses and on change. */
  BALANCED(150, 1_000),
  /** Few linked addresses and little recognisable change. Never consolidates. */
  PRIVACY(1_000, 2_000);

  /** The satoshis worth paying to keep one address out of a transaction. */
  final int linkPrice;

  /** The satoshis worth paying to make no change. */
  final int changePrice;

  Goal(int linkPrice, int changePrice) {
    this.linkPrice = linkPrice;
    this.changePrice = changePrice;
  }
}
