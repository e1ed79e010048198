/**
 * The kinds of send, and the one road that each takes from a request to a committed transaction.
 */
package dev.coinpicker.internal.sending;
