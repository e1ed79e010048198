/**
 * Coin selection in plain numbers, free of wallet types. Implement {@link
 * dev.coinpicker.model.Algorithm} to plug in your own rule. It uses no other package of the
 * library.
 *
 * <p>Amounts typed as {@code long} are millisatoshis. A rate in sat/kvB times a size in vB is a
 * whole number of them, so effective values add up exactly and a fee is rounded once, at the end.
 */
package dev.coinpicker.model;
