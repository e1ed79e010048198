/**
 * All that touches a {@code Wallet}, {@code SendRequest} or {@code Transaction}: it reads them into
 * plain numbers for planning, and writes the plan back. Uses planning, the settings, the mempool,
 * the model and the root package's enums.
 */
package dev.coinpicker.internal.wallet;
