package dev.coinpicker.internal.wallet;

import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Settings;
import org.bitcoinj.wallet.Wallet;

/** A picker, as the code that serves a wallet sees it. */
public interface Configurer {
  /** Returns what is in force for a wallet, with some settings laid over all others. */
  Configuration configure(Wallet wallet, Settings forced);
}
