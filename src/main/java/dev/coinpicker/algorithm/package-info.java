/**
 * The built-in algorithms, one class each, made by {@link dev.coinpicker.algorithm.Algorithms}.
 * They use the model, the search machinery and the cost model, and never see a wallet.
 */
package dev.coinpicker.algorithm;
