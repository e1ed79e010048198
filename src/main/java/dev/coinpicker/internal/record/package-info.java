/** What the library remembers of a wallet beyond what bitcoinj does. */
package dev.coinpicker.internal.record;
