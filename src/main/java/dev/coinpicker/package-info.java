/**
 * What users call and catch. Start at {@link dev.coinpicker.CoinPicker}.
 *
 * <p>The entry points here hand their work to the {@code internal} packages, and translate results
 * and refusals.
 */
package dev.coinpicker;
