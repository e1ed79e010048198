package dev.coinpicker.model;

/**
 * Picks the coins for one payment. Eligibility, pricing, change, limits and validation happen
 * outside. Implementations must be thread-safe, and take all randomness from {@link
 * Problem#random()} so that a send equals its preview.
 */
@FunctionalInterface
public interface Algorithm {
  /**
   * Returns candidates whose effective values reach {@link Problem#target()}. All the candidates
   * together always do.
   */
  Selection select(Problem problem);
}
