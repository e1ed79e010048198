/** Pending transactions as a node sees them, in plain numbers. Uses only the model. */
package dev.coinpicker.internal.mempool;
