package dev.coinpicker;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.bitcoinj.Caller;
import dev.coinpicker.internal.sending.Referee;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.internal.settings.StoredSettings;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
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
 *
 * <p>Get the object to edit from {@link #of}. bitcoinj leaves the one that you pass to the loader
 * unused if the file has no settings yet, and editing it then throws {@link SettingsException}.
 */
public final class WalletSettings implements WalletExtension {
  private static final String ID = "dev.coinpicker.settings";

  private volatile @Nullable Wallet wallet;
  private volatile StoredSettings state = StoredSettings.EMPTY;

  /** Whether {@code Wallet.addExtension} has taken it, which does not tell us the wallet. */
  private volatile boolean added;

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
    return readable().entries();
  }

  /**
   * Stores a setting. The {@code coinselection.} prefix may be left off.
   *
   * @throws SettingsException if the key or the value is not valid
   */
  public void set(String key, String value) {
    Setting<?> setting = SettingsException.checking(() -> Setting.named(key));
    if (setting.equals(Setting.MUST_SPEND) || setting.equals(Setting.ADD_INPUTS)) {
      throw new SettingsException(setting.key + " concerns one payment, so it cannot be stored");
    }
    String text = CharMatcher.whitespace().trimAndCollapseFrom(value, ' ');
    edit(state -> state.with(storable(setting), text));
  }

  /** Removes a stored setting. */
  public void unset(String key) {
    edit(state -> state.with(storable(Setting.named(key)), null));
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
    return readable().frozen;
  }

  /** Keeps a coin out of every send. */
  public void freeze(TransactionOutPoint coin) {
    freeze(ImmutableList.of(coin));
  }

  /** Keeps coins out of every send, with one write of the wallet file. */
  public void freeze(Collection<TransactionOutPoint> coins) {
    edit(state -> state.freezing(Sets.union(state.frozen, detached(coins))));
  }

  /** Releases a coin that was frozen here. */
  public void unfreeze(TransactionOutPoint coin) {
    unfreeze(ImmutableList.of(coin));
  }

  /** Releases coins that were frozen here, with one write of the wallet file. */
  public void unfreeze(Collection<TransactionOutPoint> coins) {
    edit(state -> state.freezing(Sets.difference(state.frozen, detached(coins))));
  }

  /** Copies outpoints without the transactions that they hold on to, as they would be read back. */
  static Set<TransactionOutPoint> detached(Collection<TransactionOutPoint> coins) {
    return SettingsException.checking(() -> Setting.FROZEN.parse(Joiner.on(',').join(coins)));
  }

  /** Discards everything stored, readable or not. This unfreezes every coin. */
  public void reset() {
    synchronized (this) {
      state = StoredSettings.EMPTY;
    }
    save();
  }

  private void edit(UnaryOperator<StoredSettings> change) {
    Wallet owner = wallet;
    if (owner == null ? !added : !equals(owner.getExtensions().get(ID))) {
      throw new SettingsException(
          "These settings belong to no wallet, so a change would have no effect; edit WalletSettings.of(wallet)");
    }
    synchronized (this) {
      StoredSettings current = readable();
      state = SettingsException.checking(() -> change.apply(current));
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

  private StoredSettings readable() {
    StoredSettings current = state;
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
    if (wallet == null && Caller.isWallet()) {
      added = true;
    }
    return ID;
  }

  @Override
  public boolean isWalletExtensionMandatory() {
    return false;
  }

  @Override
  public byte[] serializeWalletExtension() {
    return state.bytes();
  }

  @Override
  public void deserializeWalletExtension(Wallet containingWallet, byte[] data) {
    wallet = containingWallet;
    // A replacement that was completed before this restart may yet be committed.
    Referee.watch(containingWallet);
    // Throwing would make bitcoinj drop the extension with only a log line.
    state = StoredSettings.read(data);
  }
}
