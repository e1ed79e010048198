/** The built-in algorithms. They see only {@link dev.coinpicker.model}, never a wallet. */
package dev.coinpicker.algorithm;
