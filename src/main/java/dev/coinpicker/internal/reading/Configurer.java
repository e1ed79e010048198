package dev.coinpicker.internal.reading;

import com.google.common.collect.MapMaker;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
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

  /** What this picker was made from by {@code toBuilder}, and so on back. */
  private final Lineage lineage;

  /** The picker that prepared the request before, if this one stands for both. */
  private final @Nullable Configurer earlier;

  public Configurer(
      Settings loaded,
      Settings fromCode,
      @Nullable Algorithm custom,
      Function<Wallet, Settings> stored,
      @Nullable Configurer parent) {
    this.loaded = loaded;
    this.fromCode = fromCode;
    this.custom = custom;
    this.stored = stored;
    lineage = new Lineage(parent == null ? null : parent.lineage);
    earlier = null;
  }

  private Configurer(Configurer later, Configurer earlier) {
    loaded = later.loaded;
    fromCode = later.fromCode;
    custom = loaded.overriddenBy(fromCode).has(Setting.ALGORITHM) ? later.custom : earlier.custom;
    stored = later.stored;
    lineage = new Lineage(null);
    this.earlier = earlier;
  }

  /**
   * Returns the picker for a request that another has prepared before. A variation of a picker goes
   * before the picker itself, and any picker before the wallet's own. Of two that are unrelated,
   * the later sets what it names, and the guards of both hold.
   */
  public Configurer after(Configurer first, Wallet wallet) {
    if (first.lineage.stemsFrom(lineage) || equals(FACTORIES.get(wallet))) {
      return first;
    }
    return lineage.stemsFrom(first.lineage) ? this : new Configurer(this, first);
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
    Settings own = loaded.overriddenBy(inFile).overriddenBy(fromCode).guardedBy(inFile);
    if (earlier == null) {
      return own;
    }
    Settings first = earlier.settings(wallet);
    return first.overriddenBy(own).guardedBy(first);
  }

  private static final class Lineage {
    final @Nullable Lineage parent;

    Lineage(@Nullable Lineage parent) {
      this.parent = parent;
    }

    boolean stemsFrom(Lineage ancestor) {
      Lineage step = this;
      while (step != null && !step.equals(ancestor)) {
        step = step.parent;
      }
      return step != null;
    }
  }
}
