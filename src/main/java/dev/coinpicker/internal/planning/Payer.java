package dev.coinpicker.internal.planning;

/** Whose money the fee is. */
public enum Payer {
  SENDER,
  /** The fee comes out of the payments. */
  RECIPIENTS,
  /** The one recipient gets every eligible coin, less the fee. */
  SWEEP,
  /** Nobody is paid: the inputs come back as change, less the fee. */
  SELF
}
