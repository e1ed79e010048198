package dev.coinpicker;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.bitcoinj.ExtensionId;
import dev.coinpicker.internal.bitcoinj.PerWallet;
import dev.coinpicker.internal.record.StoredCopy;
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
 * <p>They are kept twice: in this extension, and in a wallet tag that outlasts a load and save
 * without it. So a picker finds them however the wallet was loaded. Only a file last saved in
 * format 1 has to be loaded once through {@link CoinPicker#walletFactory()}, or with {@code new
 * WalletSettings()} as an extension.
 *
 * <p>Damaged or newer data is written back untouched, and every send and every method here throws
 * {@link SettingsException} until {@link #reset()} is called: an unknown coin may be frozen in it.
 *
 * <p>Get the object to edit from {@link #of}. bitcoinj leaves the one that you pass to the loader
 * unused if the file has no settings yet, and editing it then throws {@link SettingsException}.
 */
public final class WalletSettings implements WalletExtension {
  private static final String ID = "dev.coinpicker.settings";

  /** The settings of wallets that were loaded without the extension. */
  private static final PerWallet<StoredCopy> WITHOUT_EXTENSION =
      new PerWallet<>(wallet -> new StoredCopy());

  private final ExtensionId id = new ExtensionId(ID);
  private final StoredCopy stored = new StoredCopy();
  private volatile @Nullable Wallet wallet;

  /** Makes an empty extension to pass to {@code Wallet.loadFromFile}. */
  public WalletSettings() {}

  WalletSettings(Wallet wallet) {
    this.wallet = wallet;
  }

  /** Returns the wallet's settings, adding the extension if it has none. */
  public static WalletSettings of(Wallet wallet) {
    WalletSettings settings = cast(wallet.addOrGetExistingExtension(new WalletSettings()));
    settings.wallet = wallet;
    Referee.watch(wallet);
    return settings;
  }

  static Settings storedIn(Wallet wallet) {
    WalletExtension extension = wallet.getExtensions().get(ID);
    if (extension == null) {
      return readable(WITHOUT_EXTENSION.get(wallet).read(wallet)).settings;
    }
    // Wallet.addExtension does not tell an extension its wallet.
    cast(extension).wallet = wallet;
    return cast(extension).readable().settings;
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
    boolean ofOnePayment = setting.equals(Setting.MUST_SPEND) || setting.equals(Setting.ADD_INPUTS);
    if ((ofOnePayment || setting.equals(Setting.FROZEN))
        && SettingsException.checking(() -> setting.parse(value))
            .equals(readable().settings.get(setting))) {
      return; // What is in force can always be set again.
    }
    if (ofOnePayment) {
      throw new SettingsException(setting.key + " concerns one payment, so it cannot be stored");
    }
    edit(state -> state.with(storable(setting), setting.storedText(value).orElse(null)));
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
    stored.edit(owner(), state -> StoredSettings.EMPTY);
  }

  private void edit(UnaryOperator<StoredSettings> change) {
    Wallet owner = owner();
    if (owner == null && (wallet != null || !id.isKept())) {
      throw new SettingsException(
          "These settings belong to no wallet, so a change would have no effect; edit WalletSettings.of(wallet)");
    }
    stored.edit(owner, state -> SettingsException.checking(() -> change.apply(readable(state))));
  }

  /** Returns the wallet, if it is known and has not taken another extension in this one's place. */
  private @Nullable Wallet owner() {
    Wallet known = wallet;
    return known != null && equals(known.getExtensions().get(ID)) ? known : null;
  }

  private StoredSettings readable() {
    return readable(stored.read(owner()));
  }

  private static StoredSettings readable(StoredSettings current) {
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
    return wallet == null ? id.copy() : ID;
  }

  @Override
  public boolean isWalletExtensionMandatory() {
    return false;
  }

  @Override
  public byte[] serializeWalletExtension() {
    return stored.extensionBytes(wallet);
  }

  @Override
  public void deserializeWalletExtension(Wallet containingWallet, byte[] data) {
    wallet = containingWallet;
    // A replacement that was completed before this restart may yet be committed.
    Referee.watch(containingWallet);
    // Throwing would make bitcoinj drop the extension with only a log line.
    stored.load(containingWallet, data);
  }
}
