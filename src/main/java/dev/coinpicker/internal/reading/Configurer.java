package dev.coinpicker.internal.reading;

import com.google.common.collect.MapMaker;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Algorithm;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** A picker's settings, and how they combine with those of the wallet that it serves. Immutable. */
public final class Configurer {
  private static final Map<Wallet, Configurer> FACTORIES = new MapMaker().weakKeys().makeMap();

  public final Settings loaded;
  public final Settings fromCode;
  public final @Nullable Algorithm custom;
  private final Function<Wallet, Settings> stored;

  public Configurer(
      Settings loaded,
      Settings fromCode,
      @Nullable Algorithm custom,
      Function<Wallet, Settings> stored) {
    this.loaded = loaded;
    this.fromCode = fromCode;
    this.custom = custom;
    this.stored = stored;
  }

  public Configuration withoutWallet() {
    return new Configuration(loaded.overriddenBy(fromCode), custom);
  }

  /** Returns what is in force for a wallet. Its own guards hold whichever picker sends. */
  public Configuration configure(Wallet wallet) {
    return configure(wallet, settings -> settings);
  }

  /** The same after an adjustment for one kind of send. */
  public Configuration configure(Wallet wallet, UnaryOperator<Settings> adjustment) {
    return new Configuration(
        adjustment.apply(settings(wallet)).guardedBy(factoryGuards(wallet)), custom);
  }

  /** Makes this the picker whose guards bind every send of a factory wallet. */
  public void govern(Wallet wallet) {
    FACTORIES.put(wallet, this);
  }

  /** Returns the picker whose factory made a wallet, if one did. */
  public static Optional<Configurer> ofFactory(Wallet wallet) {
    return Optional.ofNullable(FACTORIES.get(wallet));
  }

  /** Returns the settings of that picker. */
  public static Settings factoryGuards(Wallet wallet) {
    return ofFactory(wallet).map(picker -> picker.settings(wallet)).orElse(Settings.NONE);
  }

  private Settings settings(Wallet wallet) {
    Settings inFile = stored.apply(wallet);
    return loaded.overriddenBy(inFile).overriddenBy(fromCode).guardedBy(inFile);
  }
}
