/**
 * Each way in which the library steers or repairs bitcoinj, and so all that a new release of it
 * could break. One class has one reason, and a test that pins it.
 */
package dev.coinpicker.internal.bitcoinj;
