/**
 * Keys, parsing, precedence and the stored format. Uses the model, the algorithms that it names,
 * and the root package's enums. Bad input throws {@link IllegalArgumentException}.
 */
package dev.coinpicker.internal.settings;
