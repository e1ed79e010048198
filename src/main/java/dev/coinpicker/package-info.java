/** Coin selection for bitcoinj wallets. Start at {@link dev.coinpicker.CoinPicker}. */
package dev.coinpicker;
