/**
 * A wallet as values: its keys, coins, pending transactions and history. Nothing here changes a
 * wallet.
 */
package dev.coinpicker.internal.reading;
