package dev.coinpicker.internal.wallet;

import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Settings;
import java.util.function.UnaryOperator;
import org.bitcoinj.wallet.Wallet;

/** A picker, as the code that serves a wallet sees it. */
public interface Configurer {
  /** Returns what is in force for a wallet, after an adjustment for one kind of send. */
  Configuration configure(Wallet wallet, UnaryOperator<Settings> adjustment);
}
