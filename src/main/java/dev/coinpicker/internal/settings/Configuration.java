package dev.coinpicker.internal.settings;

import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.FeeRate;
import org.jspecify.annotations.Nullable;

/** The settings in force for one wallet, and the algorithm that they name. */
public final class Configuration {
  public final Settings settings;
  public final String name;
  public final Algorithm algorithm;

  /**
   * Whether it is a built-in search for a good fit, rather than an order or a rule of the user's.
   */
  public final boolean searches;

  public Configuration(Settings settings, @Nullable Algorithm custom) {
    this.settings = settings;
    name = settings.get(Setting.ALGORITHM);
    algorithm = custom != null ? custom : Catalog.create(name, settings);
    searches = custom == null && Catalog.searches(name);
  }

  /** Returns the rate that the waste metric expects later; the default is Bitcoin Core's. */
  public FeeRate longTermRate() {
    return settings.get(Setting.LONG_TERM_RATE).orElse(FeeRate.ofSatPerVb(10));
  }
}
