package dev.coinpicker.internal.planning;

import org.jspecify.annotations.Nullable;

/**
 * The order in which coins are offered. Each stage adds its coins to those before it, and the first
 * that can pay within the limits does. The manual's page on pending transactions has the same list.
 */
enum Stage {
  CONFIRMED(null),
  /** Change that lacks confirmations, but that nobody else can take back. */
  OWN_CHANGE(null),
  /** Strangers' payments that lack confirmations, where the settings or the request admit them. */
  UNCONFIRMED(null),
  /** Small coins that strangers sent to a used address. Spending one links that address again. */
  BAIT("the amount needs small coins that strangers sent to a used address"),
  /** Coins that cost more than they hold, which help only where the recipients pay the fee. */
  UNECONOMIC("the amount needs uneconomic coins"),
  /** See {@link WalletCoin#isFreed}. */
  FREED("the amount needs coins that a replacement has freed");

  /** What the plan says of a last resort, where no algorithm may take more than is needed. */
  final @Nullable String lastResort;

  Stage(@Nullable String lastResort) {
    this.lastResort = lastResort;
  }
}
