package dev.coinpicker;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.internal.settings.StoredFormat;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletExtension;
import org.jspecify.annotations.Nullable;

/**
 * Settings and frozen coins that live in the wallet file. Thread-safe.
 *
 * <p>Load the wallet through {@link CoinPicker#walletFactory()}, or pass {@code new
 * WalletSettings()} as an extension. Stock bitcoinj opens the file too, but drops this data when it
 * next saves.
 *
 * <p>Damaged or newer data is written back untouched, and every send and every method here throws
 * {@link SettingsException} until {@link #reset()} is called: an unknown coin may be frozen in it.
 */
public final class WalletSettings implements WalletExtension {
  private static final String ID = "dev.coinpicker.settings";

  private volatile @Nullable Wallet wallet;
  private volatile State state = new State(ImmutableMap.of());

  /** Makes an empty extension to pass to {@code Wallet.loadFromFile}. */
  public WalletSettings() {}

  WalletSettings(Wallet wallet) {
    this.wallet = wallet;
  }

  /** Returns the wallet's settings, adding the extension if it has none. */
  public static WalletSettings of(Wallet wallet) {
    WalletSettings settings = cast(wallet.addOrGetExistingExtension(new WalletSettings()));
    settings.wallet = wallet;
    return settings;
  }

  static Settings storedIn(Wallet wallet) {
    WalletExtension extension = wallet.getExtensions().get(ID);
    return extension == null ? Settings.NONE : cast(extension).readable().settings;
  }

  private static WalletSettings cast(WalletExtension extension) {
    if (!(extension instanceof WalletSettings)) {
      throw new SettingsException("Another wallet extension uses the id " + ID);
    }
    return (WalletSettings) extension;
  }

  /** Returns the stored settings by their full keys. */
  public Map<String, String> values() {
    return readable().entries;
  }

  /**
   * Stores a setting. The {@code coinselection.} prefix may be left off.
   *
   * @throws SettingsException if the key or the value is not valid
   */
  public void set(String key, String value) {
    Setting<?> setting = SettingsException.checking(() -> Setting.named(key));
    if (setting.equals(Setting.MUST_SPEND)) {
      throw new SettingsException(setting.key + " concerns one payment, so it cannot be stored");
    }
    edit(
        entries ->
            entries.put(
                storable(setting), CharMatcher.whitespace().trimAndCollapseFrom(value, ' ')));
  }

  /** Removes a stored setting. */
  public void unset(String key) {
    edit(entries -> entries.remove(storable(SettingsException.checking(() -> Setting.named(key)))));
  }

  /** Replacing the whole list of frozen coins would unfreeze some without naming them. */
  private static String storable(Setting<?> setting) {
    if (setting.equals(Setting.FROZEN)) {
      throw new SettingsException(setting.key + " is stored coin by coin: use freeze and unfreeze");
    }
    return setting.key;
  }

  /** Returns the coins frozen in this wallet file. */
  public Set<TransactionOutPoint> frozen() {
    return readable().settings.get(Setting.FROZEN);
  }

  /** Keeps a coin out of every send. */
  public void freeze(TransactionOutPoint coin) {
    edit(
        entries ->
            entries.put(
                Setting.FROZEN.key,
                Joiner.on(',').join(Sets.union(frozen(), ImmutableSet.of(coin)))));
  }

  /** Releases a coin that was frozen here. */
  public void unfreeze(TransactionOutPoint coin) {
    edit(
        entries ->
            entries.put(
                Setting.FROZEN.key,
                Joiner.on(',').join(Sets.difference(frozen(), ImmutableSet.of(coin)))));
  }

  /** Discards everything stored, readable or not. This unfreezes every coin. */
  public void reset() {
    synchronized (this) {
      state = new State(ImmutableMap.of());
    }
    save();
  }

  private void edit(Consumer<Map<String, String>> change) {
    synchronized (this) {
      Map<String, String> entries = new TreeMap<>(values());
      change.accept(entries);
      entries.remove(Setting.FROZEN.key, "");
      state = SettingsException.checking(() -> new State(entries));
    }
    save();
  }

  /** Triggers the wallet's autosave. Outside our monitor, since the wallet's lock comes first. */
  private void save() {
    Wallet owner = wallet;
    if (owner != null) {
      owner.addOrUpdateExtension(this);
    }
  }

  private State readable() {
    State current = state;
    if (current.fault != null) {
      throw new SettingsException(
          "The coin selection settings in the wallet file cannot be read, and may freeze coins: "
              + current.fault
              + ". Upgrade, restore a backup, or reset them");
    }
    return current;
  }

  @Override
  public String getWalletExtensionID() {
    return ID;
  }

  @Override
  public boolean isWalletExtensionMandatory() {
    return false;
  }

  @Override
  public byte[] serializeWalletExtension() {
    return state.data.clone();
  }

  @Override
  public void deserializeWalletExtension(Wallet containingWallet, byte[] data) {
    wallet = containingWallet;
    try {
      state = new State(StoredFormat.read(data));
    } catch (IllegalArgumentException e) {
      // Throwing would make bitcoinj drop the extension with only a log line.
      state = new State(data.clone(), String.valueOf(e.getMessage()));
    }
  }

  private static final class State {
    final Map<String, String> entries;
    final Settings settings;
    final byte[] data;
    final @Nullable String fault;

    State(Map<String, String> entries) {
      Settings parsed = Settings.NONE;
      for (Map.Entry<String, String> entry : entries.entrySet()) {
        parsed = parsed.withText(Setting.named(entry.getKey()), entry.getValue());
      }
      this.entries = ImmutableMap.copyOf(entries);
      settings = parsed;
      data = StoredFormat.write(entries);
      fault = null;
    }

    State(byte[] data, String fault) {
      entries = ImmutableMap.of();
      settings = Settings.NONE;
      this.data = data;
      this.fault = fault;
    }
  }
}
