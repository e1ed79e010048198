package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.MapMaker;
import com.google.protobuf.ByteString;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import org.bitcoinj.wallet.Wallet;

/**
 * Bytes in the wallet file that outlast a load and save without our extension, as only a tag does.
 * Tags are deprecated, so no other class names them.
 */
@SuppressWarnings("deprecation")
public final class Tag {
  private final String name;

  /** By identity. A value that another thread is about to replace must not seem new. */
  private final Set<ByteString> seen =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  public Tag(String name) {
    this.name = name;
  }

  /** Returns the bytes, unless they were read or written here. The loader sets them last of all. */
  public Optional<byte[]> readIfChanged(Wallet wallet) {
    ByteString stored = wallet.maybeGetTag(name);
    return stored == null || seen.contains(stored) || !seen.add(stored)
        ? Optional.empty()
        : Optional.of(stored.toByteArray());
  }

  /** Writes the bytes, at which a wallet with autosave writes its file. */
  public void write(Wallet wallet, byte[] bytes) {
    ByteString value = ByteString.copyFrom(bytes);
    seen.add(value);
    wallet.setTag(name, value);
  }
}
