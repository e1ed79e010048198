package dev.coinpicker.internal.record;

import dev.coinpicker.internal.bitcoinj.Tag;
import dev.coinpicker.internal.settings.StoredSettings;
import java.util.function.UnaryOperator;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * A wallet's settings, which its file holds twice. The extension is in format 1, for older releases
 * to read and edit. The tag holds all, and outlasts a load and save without the extension.
 */
public final class StoredCopy {
  private final Tag tag = new Tag("dev.coinpicker.settings");
  private volatile StoredSettings state = StoredSettings.EMPTY;

  /** Whether the state has come from the extension or an edit, rather than from the tag alone. */
  private boolean stated;

  /** Whether the tag lacks something that the state has. */
  private volatile boolean tagBehind;

  /** Takes the extension's bytes. The loader then sets the file's own tag, if it has one. */
  public void load(Wallet wallet, byte[] extension) {
    synchronized (this) {
      state = StoredSettings.read(extension);
      stated = true;
      tagBehind = !state.isEmpty();
    }
    mirror(wallet);
  }

  /** Returns the settings, taking in a tag that has not been read yet. */
  public StoredSettings read(@Nullable Wallet wallet) {
    if (wallet != null) {
      takeTag(wallet);
      mirror(wallet);
    }
    return state;
  }

  private synchronized void takeTag(Wallet wallet) {
    tag.readIfChanged(wallet)
        .ifPresent(
            bytes -> {
              StoredSettings tagged = StoredSettings.read(bytes);
              state = stated ? state.keepingGuardsOf(tagged) : tagged;
              tagBehind = state.fault == null && !state.hasSameAs(tagged);
            });
  }

  /**
   * Applies a change, and has the wallet saved. Without a wallet, the tag follows at the next read.
   */
  public void edit(@Nullable Wallet wallet, UnaryOperator<StoredSettings> change) {
    if (wallet != null) {
      takeTag(wallet);
    }
    synchronized (this) {
      state = change.apply(state);
      stated = true;
      tagBehind = true;
    }
    if (wallet != null) {
      mirror(wallet);
    }
  }

  /** Outside our monitor, since saving takes the wallet's lock, which comes first. */
  @SuppressWarnings("ReferenceEquality")
  private void mirror(Wallet wallet) {
    while (tagBehind) {
      tagBehind = false;
      StoredSettings written = state;
      tag.write(wallet, written.bytes());
      if (state != written) {
        tagBehind = true;
      }
    }
  }

  /** Called while the wallet is saved, so it does not write the tag. */
  public byte[] extensionBytes(@Nullable Wallet wallet) {
    if (wallet != null) {
      takeTag(wallet);
    }
    return state.formatOneBytes();
  }
}
