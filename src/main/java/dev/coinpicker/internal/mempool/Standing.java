package dev.coinpicker.internal.mempool;

/**
 * How far a pending transaction can be relied on, the best first. A child is no better than its
 * parents.
 */
public enum Standing {
  /** Every input is the wallet's, so nobody else can take it back. */
  OWN,
  /** Somebody else can replace it. */
  FOREIGN,
  /** Nodes will not take it before its lock time. */
  TIME_LOCKED,
  /** Another pending transaction spends one of its inputs, and a node holds only one of them. */
  CONFLICTING,
  /** It spends from a transaction that has lost to another. */
  DEAD
}
