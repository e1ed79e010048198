package dev.coinpicker;

/** When the wallet's own change may be spent before it has the minimum depth. */
public enum OwnChange {
  /** Not at all. */
  NEVER,
  /** Once a peer has announced it, which is bitcoinj's own rule. */
  BROADCAST,
  /** At once, even if no peer has seen it. */
  ALWAYS
}
