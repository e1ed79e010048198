/**
 * Machinery that algorithms share: sorted coins, mixes of input sizes, subset sums and step
 * budgets. Uses only the model.
 */
package dev.coinpicker.internal.search;
