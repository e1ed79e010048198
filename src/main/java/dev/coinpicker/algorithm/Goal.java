package dev.coinpicker.algorithm;

/** What the {@code auto} algorithm puts first. */
public enum Goal {
  /** The lowest fees, now and later. */
  COST,
  /** Low fees, with a moderate price on linking addresses and on change. */
  BALANCED,
  /** Few linked addresses and little recognisable change. */
  PRIVACY
}
